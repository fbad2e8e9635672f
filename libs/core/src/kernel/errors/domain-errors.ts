import type { MessageKey, MessageValues } from '../names/names.ts';

export interface ErrorDetails {
  /** Fills the message's placeholders. */
  readonly values?: MessageValues;
  /** The field that a form shows the message beside. */
  readonly field?: string;
  /** Default: from the key, so `orders.errors.alreadyPaid` gives `orders.already_paid`. */
  readonly code?: string;
}

/** An error meant for the caller. Its message is translated and sent; no other error's is. */
export class DomainError extends Error {
  readonly status: number;
  readonly key: MessageKey;
  readonly code: string;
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

export class UnauthenticatedError extends DomainError {
  constructor(key: MessageKey = 'core.errors.unauthenticated', details?: ErrorDetails) {
    super(401, key, details);
  }
}

export class ForbiddenError extends DomainError {
  constructor(key: MessageKey = 'core.errors.forbidden', details?: ErrorDetails) {
    super(403, key, details);
  }
}

export class NotFoundError extends DomainError {
  constructor(key: MessageKey = 'core.errors.notFound', details?: ErrorDetails) {
    super(404, key, details);
  }
}

export class ConflictError extends DomainError {
  constructor(key: MessageKey = 'core.errors.conflict', details?: ErrorDetails) {
    super(409, key, details);
  }
}

export class InvalidError extends DomainError {
  constructor(key: MessageKey = 'core.errors.invalid', details?: ErrorDetails) {
    super(422, key, details);
  }
}

export type FieldErrors = Record<string, string[]>;

/** What a schema refused, already translated. */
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
