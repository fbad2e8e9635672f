import { AsyncLocalStorage } from 'node:async_hooks';
import type { Knex } from 'knex';
import { DbError, TenantError } from '../errors/errors.ts';
import type { EntitySource } from '../schema/entity.ts';
import type { QueryOptions } from '../schema/mixin-rules.ts';
import type { Table } from '../schema/table.ts';
import type { ChangeListener } from './change-feed.ts';
import type { Frame } from './frame.ts';

/** What the app around a database adds to it. A database on its own has none of it. */
export interface AppHooks {
  /** The schemas of the installed modules. Models of others may be loaded, and have no tables. */
  readonly schemas?: ReadonlySet<string>;
  readonly entitySources?: ReadonlyMap<string, () => EntitySource>;
  can?(permission: string): boolean;
  onSystemAccess?(reason: string): Promise<void>;
  onPurge?(entity: string, ids: readonly string[]): Promise<void>;
}

/** What units of work and writes need of the `Database` that they run in. */
export interface ScopedDatabase {
  readonly onError: (error: unknown) => void;
  readonly changeListeners: ReadonlySet<ChangeListener>;
  readonly hooks: AppHooks;
  queryOn(table: Table, options?: QueryOptions): Knex.QueryBuilder;
}

/** Whom record policies are applied for. */
export interface Actor {
  readonly userId: string | undefined;
  /** Default: the app's. */
  can?(permission: string): boolean;
}

/** What travels with the running code, so that no service takes a context argument. */
export interface Scope {
  readonly database?: ScopedDatabase;
  readonly tenantId?: string;
  readonly allTenants?: boolean;
  readonly userId?: string;
  readonly actor?: Actor;
  /** Inside `asSystem`. */
  readonly isSystem?: boolean;
  /** Inside `asSystem`, and while the data layer keeps references consistent. */
  readonly skipsPolicies?: boolean;
  readonly frame?: Frame;
  /** How long each statement may run. */
  readonly timeoutMs?: number;
  /** While a list is read: the planner has to use `indexes`, or even take the `order` from one. */
  readonly planning?: 'indexes' | 'order';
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

export function requireDatabase(): ScopedDatabase {
  const { database } = currentScope();
  if (database) return database;
  throw new DbError(
    'database_missing',
    'No database is in scope. Run this code inside database.run(() => …).',
  );
}

/** The id of the tenant in scope, if any. `acrossTenants` does not clear it. */
export function currentTenantId(): string | undefined {
  return currentScope().tenantId;
}

/** The id of the user in scope, whom mixins record as the author of changes, if any. */
export function currentUserId(): string | undefined {
  return currentScope().userId;
}

/**
 * Runs `work` confined to one tenant, even inside `acrossTenants`.
 *
 * @throws TenantError if `tenantId` is blank.
 *
 * @example
 * ```ts
 * import { currentTenantId, withTenant } from '@mortise/db';
 *
 * await withTenant('acme', async () => {
 *   console.log(currentTenantId()); // 'acme', also for every query in here
 * });
 * ```
 */
export async function withTenant<T>(tenantId: string, work: Work<T>): Promise<T> {
  if (typeof tenantId !== 'string' || tenantId.trim() === '') {
    throw new TenantError('tenant_missing', 'withTenant needs a tenant id, and got none.');
  }
  return inScope({ tenantId, allTenants: false }, work);
}

/**
 * Runs `work` with access to every tenant's rows. An insert goes to the `tenantId` that it names,
 * or else to the tenant in scope.
 */
export function acrossTenants<T>(work: Work<T>): Promise<T> {
  return inScope({ allTenants: true }, work);
}

/** Runs `work` with this user as the author of its changes. */
export function withUser<T>(userId: string | undefined, work: Work<T>): Promise<T> {
  return inScope({ userId }, work);
}
