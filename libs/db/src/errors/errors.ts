/** The base of every error that the data layer raises on purpose. `code` is stable. */
export class DbError extends Error {
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

/** A query had no tenant in scope, or tried to write into another tenant. */
export class TenantError extends DbError {
  declare readonly code: 'tenant_missing' | 'tenant_mismatch';
}

/** A query that could not do all that it says, or not within the mixins' guarantees. */
export class UnsupportedQueryError extends DbError {
  constructor(message: string) {
    super('unsupported_query', message);
  }
}

export class RowNotFoundError extends DbError {
  constructor(table: string) {
    super('not_found', `There is no such ${table.replaceAll('_', ' ')}.`);
  }
}

export class VersionConflictError extends DbError {
  readonly expected: number;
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

/** A value that the table does not accept. `fields` is empty when PostgreSQL names none. */
export class ConstraintError extends DbError {
  declare readonly code: ConstraintCode;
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

/** `fault` goes on from the field's name, as in "must be a UUID". */
export function invalidValue(field: string, fault: string): ConstraintError {
  return new ConstraintError('invalid', [field], `${field} ${fault}.`);
}

export class DatabaseUnavailableError extends DbError {
  constructor(cause: Error) {
    super('database_unavailable', `The database is not available: ${cause.message}`, { cause });
  }
}

/** `fault` never repeats the URL, which holds a password. */
export function invalidUrl(fault: string): DbError {
  return new DbError('invalid_url', `The database URL is not valid. ${fault}`);
}
