import { currentDatabase } from '@mortise/db';
import type { Db } from 'pg-boss';
import { isSchemaChange } from './pg-boss-internals.ts';
import { MODULE_SCHEMA } from './queue-definition.ts';

/** Runs pg-boss's statements in the caller's unit of work, so they commit with its writes. */
export const inUnitOfWork: Db = {
  executeSql: (text, values) => currentDatabase().query(text, values, MODULE_SCHEMA),
};

/** Runs pg-boss's statements on their own. Each has a timeout, unless it changes the schema. */
export function outsideUnitOfWork(timeoutMs: number): Db {
  const database = currentDatabase();
  return {
    async executeSql(text, values) {
      const deadline = new AbortController();
      const expire = () =>
        deadline.abort(
          new Error(`A query of the job queue timed out after ${timeoutMs / 1000} s.`),
        );
      const timer = isSchemaChange(text) ? undefined : setTimeout(expire, timeoutMs);
      return database
        .queryUnscoped(text, values, { schema: MODULE_SCHEMA, signal: deadline.signal })
        .finally(() => clearTimeout(timer));
    },
  };
}
