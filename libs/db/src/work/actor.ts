import { DbError } from '../errors/errors.ts';
import type { PolicyCaller, PolicyRules } from '../schema/policy-rules.ts';
import type { Table } from '../schema/table.ts';
import { type Actor, currentScope, inScope, requireDatabase, type Work } from './scope.ts';

const MAX_REASON_LENGTH = 200;

/** Runs `work` for a caller, who is also the author of its changes. */
export function withActor<T>(actor: Actor, work: Work<T>): Promise<T> {
  return inScope({ actor, userId: actor.userId, isSystem: false, skipsPolicies: false }, work);
}

/** The caller as a policy's rules see them. `withUser` does not change it. */
export function currentPolicyCaller(): PolicyCaller {
  const { actor, database, isSystem } = currentScope();
  const can = actor && (actor.can ?? database?.hooks.can);
  return { userId: actor?.userId, can: (permission) => !!isSystem || !!can?.(permission) };
}

/**
 * Runs `work` with every permission and past all record policies. The tenant and the author of
 * changes stay as they are, and the audit log records the reason. A job that `work` enqueues runs
 * as the user again.
 *
 * @throws DbError `reason_missing` unless the reason is text of 1 to 200 characters.
 *
 * @example
 * ```ts
 * import { asSystem, column, defineTable } from '@mortise/db';
 *
 * const Task = defineTable('tasks', 'task', { done: column.boolean() }, { global: true });
 *
 * const count = await asSystem('Count all tasks for the dashboard', () => Task.query().resultSize());
 * ```
 */
export async function asSystem<T>(reason: string, work: Work<T>): Promise<T> {
  if (typeof reason !== 'string' || !reason.trim() || reason.length > MAX_REASON_LENGTH) {
    throw new DbError(
      'reason_missing',
      `asSystem takes a reason of 1 to ${MAX_REASON_LENGTH} characters first, for the audit log.`,
    );
  }
  const { hooks } = requireDatabase();
  return inScope({ isSystem: true, skipsPolicies: true }, async () => {
    await hooks.onSystemAccess?.(reason);
    return work();
  });
}

export function isSystem(): boolean {
  return !!currentScope().isSystem;
}

export function withoutPolicies<T>(work: Work<T>): Promise<T> {
  return inScope({ skipsPolicies: true }, work);
}

/** The table's policy, unless none applies in this scope. */
export function activePolicyOf(table: Table): PolicyRules | undefined {
  return table.policy && !currentScope().skipsPolicies ? table.policy : undefined;
}

/** Whether the app that is running has the module of this table. */
export function isInstalled(table: Table): boolean {
  return currentScope().database?.hooks.schemas?.has(table.schema) ?? true;
}
