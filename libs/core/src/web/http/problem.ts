import { STATUS_CODES } from 'node:http';
import { AccessDeniedError, ConstraintError, DbError, VersionConflictError } from '@mortise/db';
import {
  DomainError,
  type FieldErrors,
  ValidationError,
} from '../../kernel/errors/domain-errors.ts';
import type { MessageKey, Translate } from '../../kernel/names/names.ts';

/** RFC 9457 problem details. */
export interface Problem {
  readonly title: string;
  readonly status: number;
  readonly code: string;
  readonly detail: string;
  readonly errors?: FieldErrors;
  readonly expectedVersion?: number;
  readonly actualVersion?: number;
}

const DATA_ERRORS: Record<string, readonly [status: number, key: MessageKey]> = {
  not_found: [404, 'core.errors.notFound'],
  duplicate: [409, 'core.errors.duplicate'],
  in_use: [409, 'core.errors.inUse'],
  version_conflict: [409, 'core.errors.versionConflict'],
  write_conflict: [409, 'core.errors.conflict'],
  missing_reference: [422, 'core.errors.missingReference'],
  required: [422, 'core.validation.required'],
  invalid: [422, 'core.validation.invalid'],
  forbidden: [403, 'core.errors.forbidden'],
  tenant_missing: [403, 'core.errors.tenantMissing'],
  tenant_mismatch: [403, 'core.errors.forbidden'],
  database_unavailable: [503, 'core.errors.unavailable'],
};

/** Turns any error into what the caller may know of it. */
export function toProblem(error: unknown, t: Translate): Problem {
  if (error instanceof AggregateError && error.errors.length > 0) {
    // Subscribers failed. The failure with the highest status is reported.
    return error.errors
      .map((each) => toProblem(each, t))
      .reduce((a, b) => (b.status > a.status ? b : a));
  }
  if (error instanceof DomainError) {
    const detail = t(error.key, error.details.values);
    const errors =
      error instanceof ValidationError
        ? error.errors
        : byField([error.details.field ?? []].flat(), detail);
    return { ...problem(error.status, error.code, detail), errors };
  }
  const known = error instanceof DbError && DATA_ERRORS[error.code];
  if (known) {
    const [status, key] = known;
    const detail = t(key);
    return { ...problem(status, error.code, detail), ...dataDetails(error, detail) };
  }

  // An HTTP error from `ctx.throw`, as raw routes and middleware raise them.
  const { status, expose, message } = (error ?? {}) as {
    status?: number;
    expose?: boolean;
    message: string;
  };
  if (expose && status && status >= 400 && status < 500)
    return problem(status, `http_${status}`, message);
  return problem(500, 'internal', t('core.errors.internal'));
}

function problem(status: number, code: string, detail: string): Problem {
  return { title: STATUS_CODES[status] ?? 'Error', status, code, detail };
}

function dataDetails(error: DbError, message: string): Partial<Problem> {
  if (error instanceof VersionConflictError) {
    return {
      errors: { version: [message] },
      expectedVersion: error.expected,
      actualVersion: error.actual,
    };
  }
  if (!(error instanceof ConstraintError || error instanceof AccessDeniedError)) return {};
  // The data layer writes these messages itself, from the column and never from the data.
  return { detail: error.message, errors: byField(error.fields, message) };
}

function byField(fields: readonly string[], message: string): FieldErrors | undefined {
  return fields.length > 0
    ? Object.fromEntries(fields.map((field) => [field, [message]]))
    : undefined;
}
