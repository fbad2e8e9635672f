import pg from 'pg';
import {
  ConstraintError,
  DatabaseUnavailableError,
  DbError,
  TenantError,
} from '../errors/errors.ts';
import { constrainedFields } from '../schema/constraints.ts';
import { camelCase } from '../schema/naming.ts';
import { definedTables } from '../schema/table.ts';

const DELETES = /^\s*(with\b.*\)\s*)?delete\b/is;
const CONNECTION_LOST = /ECONNRESET|EPIPE|ETIMEDOUT|Connection terminated|not queryable/;

/** Turns what PostgreSQL reports into errors that name the field and leave out the data. */
export function translateError(error: unknown, sql: string): unknown {
  if (!(error instanceof pg.DatabaseError)) {
    const lost = error instanceof Error && CONNECTION_LOST.test(error.message);
    return lost ? new DatabaseUnavailableError(error) : error;
  }
  const code = error.code ?? '';
  const options = { cause: error };
  const [table] = definedTables.definitionsOf(`${error.schema}.${error.table}`);
  const fields = table && error.constraint ? constrainedFields(table, error.constraint) : [];
  const subject = fields.join(' and ') || 'value';

  if (code === '23505') return duplicateOf(fields, options);
  if (code === '21000' && error.routine === 'ExecOnConflictUpdate') {
    const message = 'Two rows of this upsert have the same key. Give each key once.';
    return new ConstraintError('duplicate', [], message, options);
  }
  if (code === '23001' || (code === '23503' && DELETES.test(sql))) {
    return new ConstraintError('in_use', [], 'Other records still refer to this one.', options);
  }
  if (code === '23503') return missingReference(fields, options);
  if (code === '23502') {
    const field = camelCase(error.column ?? '');
    return new ConstraintError('required', [field], `${field} is required.`, options);
  }
  if (code === '23514' || code.startsWith('22') || code === '54000') {
    return new ConstraintError('invalid', fields, `This ${subject} is not valid here.`, options);
  }
  if (code === '42501' && error.routine === 'ExecWithCheckOptions') {
    return new TenantError('tenant_mismatch', 'The row belongs to another tenant.', options);
  }
  if (code === '40P01' || code === '40001') {
    return new DbError('write_conflict', 'Another change got in the way. Try again.', options);
  }
  // PostgreSQL's code for a malformed statement, such as one with too few values. A pooler uses
  // the same code for its own errors, and names no routine.
  if (code === '08P01' && error.severity === 'ERROR' && error.routine) {
    return new DbError(
      'invalid_statement',
      `The statement is malformed: ${error.message}.`,
      options,
    );
  }
  if (code.startsWith('08') || code.startsWith('57P')) return new DatabaseUnavailableError(error);
  return error;
}

export function duplicateOf(fields: readonly string[], options: ErrorOptions): DbError {
  const message = `This ${fields.join(' and ') || 'value'} is already taken.`;
  return new ConstraintError('duplicate', fields, message, options);
}

export function missingReference(fields: readonly string[], options?: ErrorOptions): DbError {
  const message = `${fields.join(' and ') || 'A value'} refers to a record that does not exist.`;
  return new ConstraintError('missing_reference', fields, message, options);
}
