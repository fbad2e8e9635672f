/** The base of every error that the data layer raises on purpose. */
export class DbError extends Error {
  /** Identifies the kind of error, such as `not_found`. Unlike the message, it never changes. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

/** A query had no tenant in scope, or tried to write into another tenant. */
export class TenantError extends DbError {
  /** `tenant_missing` without a tenant in scope, and `tenant_mismatch` for a write into another. */
  declare readonly code: 'tenant_missing' | 'tenant_mismatch';
}

/**
 * A query was refused, because part of it would be ignored or would bypass a mixin. The message
 * names the method and the alternative. Its code is `unsupported_query`.
 */
export class UnsupportedQueryError extends DbError {
  constructor(message: string) {
    super('unsupported_query', message);
  }
}

/**
 * A record policy does not let the caller make this write. Its code is `forbidden`, and a request
 * responds with 403.
 */
export class AccessDeniedError extends DbError {
  /** The fields that the caller may not write. Empty if the row as a whole is at issue. */
  readonly fields: readonly string[];

  constructor(message: string, fields: readonly string[] = []) {
    super('forbidden', message);
    this.fields = fields;
  }
}

/** A repository found no visible row with the id. Its code is `not_found`. */
export class RowNotFoundError extends DbError {
  constructor(table: string) {
    super('not_found', `There is no such ${table.replaceAll('_', ' ')}.`);
  }
}

/**
 * Optimistic locking refused a write, because the row has changed since it was read. Its code is
 * `version_conflict`.
 */
export class VersionConflictError extends DbError {
  /** The version that the caller passed. */
  readonly expected: number;
  /** The version that the row has. */
  readonly actual: number;

  constructor(expected: number, actual: number) {
    super(
      'version_conflict',
      `The record is at version ${actual}, not ${expected}. Load it again and repeat the change.`,
    );
    this.expected = expected;
    this.actual = actual;
  }
}

export type ConstraintCode = 'duplicate' | 'in_use' | 'missing_reference' | 'required' | 'invalid';

/** A value or a write that the table does not accept, or a list request that is out of bounds. */
export class ConstraintError extends DbError {
  /**
   * What is wrong: a `duplicate` key, a row that is `in_use` by a reference, a `missing_reference`,
   * a `required` value that is absent, or an `invalid` value.
   */
  declare readonly code: ConstraintCode;
  /** The fields at issue, as the model names them. Empty when PostgreSQL names none. */
  readonly fields: readonly string[];

  constructor(
    code: ConstraintCode,
    fields: readonly string[],
    message: string,
    options?: ErrorOptions,
  ) {
    super(code, message, options);
    this.fields = fields;
  }
}

/** `problem` follows the field's name, as in "must be a UUID". */
export function invalidValue(field: string, problem: string): ConstraintError {
  return new ConstraintError('invalid', [field], `${field} ${problem}.`);
}

/** No connection could be opened, or one was lost. Its code is `database_unavailable`. */
export class DatabaseUnavailableError extends DbError {
  constructor(cause: Error) {
    super('database_unavailable', `The database is not available: ${cause.message}`, { cause });
  }
}

/** `problem` never repeats the URL, which holds a password. */
export function invalidUrl(problem: string): DbError {
  return new DbError('invalid_url', `The database URL is not valid. ${problem}`);
}
