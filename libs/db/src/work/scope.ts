import { AsyncLocalStorage } from 'node:async_hooks';
import type { Database } from '../database/database.ts';
import { DbError, TenantError } from '../errors/errors.ts';
import type { Frame } from './frame.ts';

/** What travels with the running code, so that no service takes a context argument. */
export interface Scope {
  readonly database?: Database;
  readonly tenantId?: string;
  readonly allTenants?: boolean;
  readonly userId?: string;
  readonly frame?: Frame;
  /** How long each statement may run. */
  readonly timeoutMs?: number;
}

export type Work<T> = () => T | PromiseLike<T>;

/** The tenant that owns every row while tenancy is off. */
export const DEFAULT_TENANT = 'default';

const storage = new AsyncLocalStorage<Scope>({ defaultValue: {} });

export function currentScope(): Scope {
  return storage.getStore() as Scope;
}

export function inScope<T>(changes: Scope, work: Work<T>): Promise<T> {
  // A query builder runs when it is awaited, so the await has to be inside the scope.
  return withScopeSync(changes, async () => await work());
}

export function withScopeSync<T>(changes: Scope, work: () => T): T {
  return storage.run({ ...currentScope(), ...changes }, work);
}

export function currentDatabase(): Database {
  const { database } = currentScope();
  if (database) return database;
  throw new DbError(
    'database_missing',
    'No database is in scope. Run this code inside database.run(() => …).',
  );
}

export function currentTenantId(): string | undefined {
  return currentScope().tenantId;
}

export function currentUserId(): string | undefined {
  return currentScope().userId;
}

/** Runs `work` confined to one tenant, even inside `acrossTenants`. */
export async function withTenant<T>(tenantId: string, work: Work<T>): Promise<T> {
  if (typeof tenantId !== 'string' || tenantId.trim() === '') {
    throw new TenantError('tenant_missing', 'withTenant needs a tenant id, and got none.');
  }
  return inScope({ tenantId, allTenants: false }, work);
}

/** Runs `work` with every tenant's rows in reach. */
export function acrossTenants<T>(work: Work<T>): Promise<T> {
  return inScope({ allTenants: true }, work);
}

/** Runs `work` with this user as the author of its changes. */
export function withUser<T>(userId: string | undefined, work: Work<T>): Promise<T> {
  return inScope({ userId }, work);
}
