import { DbError } from '../errors/errors.ts';
import { currentScope } from '../work/scope.ts';
import { currentDatabase } from './database.ts';

/**
 * Waits until no other unit of work, on any host, holds the advisory lock of this name, and then
 * holds it until this unit ends. The lock is in the database of `schema`, by default the main one,
 * and is the same for all tenants.
 *
 * @throws DbError `unit_missing` outside a unit of work.
 */
export async function holdLock(name: string, schema?: string): Promise<void> {
  if (!currentScope().frame)
    throw new DbError('unit_missing', 'A lock lasts for a unit of work. Use unitOfWork(() => …).');
  const lock = 'select pg_advisory_xact_lock(hashtextextended($1, 0))';
  await currentDatabase().query(lock, [name], schema);
}
