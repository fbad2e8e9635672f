import type { MessageKey, MessageValues } from '../names/names.ts';

export interface ErrorDetails {
  /** Fills the message's placeholders. */
  readonly values?: MessageValues;
  /** The field that a form shows the message beside. */
  readonly field?: string;
  /** The problem's `code`. Default: from the key, so `orders.errors.alreadyPaid` gives `orders.already_paid`. */
  readonly code?: string;
}

/**
 * An error that is meant for the caller. Its message is translated and sent with its status, while
 * any other error becomes a bare 500. Throwing it rolls the request's writes back.
 *
 * @example
 * ```ts
 * import { DomainError } from '@mortise/core';
 *
 * throw new DomainError(402, 'core.errors.forbidden', { code: 'billing.payment_due' });
 * ```
 */
export class DomainError extends Error {
  /** The HTTP status of the response. */
  readonly status: number;
  /** The translation key of the message. */
  readonly key: MessageKey;
  /** The stable `code` of the problem details, for programs to match on. */
  readonly code: string;
  /** The field and the placeholder values that were given. */
  readonly details: ErrorDetails;

  constructor(status: number, key: MessageKey, details: ErrorDetails = {}) {
    super(key);
    this.name = new.target.name;
    this.status = status;
    this.key = key;
    this.code = details.code ?? codeOf(key);
    this.details = details;
  }
}

/** 401: the caller has to sign in. A browser is redirected to the sign-in page. */
export class UnauthenticatedError extends DomainError {
  constructor(key: MessageKey = 'core.errors.unauthenticated', details?: ErrorDetails) {
    super(401, key, details);
  }
}

/** 403: the caller may not do this. The audit log records it for a signed-in user. */
export class ForbiddenError extends DomainError {
  constructor(key: MessageKey = 'core.errors.forbidden', details?: ErrorDetails) {
    super(403, key, details);
  }
}

/**
 * 404: the record does not exist, or the caller may not know that it does.
 *
 * @example
 * ```ts
 * import { NotFoundError } from '@mortise/core';
 *
 * throw new NotFoundError('orders.errors.notFound');
 * ```
 */
export class NotFoundError extends DomainError {
  constructor(key: MessageKey = 'core.errors.notFound', details?: ErrorDetails) {
    super(404, key, details);
  }
}

/** 409: the request is valid, but the record's current state does not allow it. */
export class ConflictError extends DomainError {
  constructor(key: MessageKey = 'core.errors.conflict', details?: ErrorDetails) {
    super(409, key, details);
  }
}

/**
 * 422: the input breaks a rule that no schema expresses. With `field`, a form shows the message
 * beside that input.
 *
 * @example
 * ```ts
 * import { InvalidError } from '@mortise/core';
 *
 * throw new InvalidError('core.validation.atMost', { field: 'quantity', values: { count: 10 } });
 * ```
 */
export class InvalidError extends DomainError {
  constructor(key: MessageKey = 'core.errors.invalid', details?: ErrorDetails) {
    super(422, key, details);
  }
}

export type FieldErrors = Record<string, string[]>;

/** A schema's validation errors, already translated. */
export class ValidationError extends InvalidError {
  readonly errors: FieldErrors;

  constructor(errors: FieldErrors) {
    super();
    this.errors = errors;
  }
}

function codeOf(key: string): string {
  return key
    .replace(/^core\./, '')
    .replace(/(^|\.)errors\./, '$1')
    .replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
