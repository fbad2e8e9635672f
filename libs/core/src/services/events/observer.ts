import type { Change } from '@mortise/db';
import { defineContract } from '../../kernel/injection/contract.ts';

/** Is notified of every change, event and denied request, as an audit log must be. */
export interface Observer {
  /** Gets the changes of audited models, inside their transaction. A throw fails the write. */
  readonly onChanges?: (changes: readonly Change[]) => unknown;
  /**
   * Gets each event inside the publisher's unit of work, before the subscribers. A platform event
   * has `PLATFORM` in scope. A throw fails the publisher.
   */
  readonly onEvent?: (name: string, payload: unknown) => unknown;
  /** Called before the work of each `asSystem`, in the caller's scope. A throw prevents that work. */
  readonly onSystemAccess?: (access: {
    /** The reason that was given. */
    reason: string;
  }) => unknown;
  /** Called after records that declare `files(…)` were deleted for good, inside their transaction. */
  readonly onPurge?: (purge: {
    /** The full name of their table. */
    entity: string;
    /** Their ids. */
    ids: readonly string[];
  }) => unknown;
  /** Called when a signed-in caller gets a 403, in a unit of work of its own. A throw is logged. */
  readonly onRefusal?: (refusal: {
    /** The request's HTTP method. */
    method: string;
    /** The request's path, without its query. */
    path: string;
    /** The `code` of the problem details that were sent. */
    code: string;
  }) => unknown;
}

/** Provide it to observe the whole app. Several modules may. */
export const Observer = defineContract<Observer>('core.observer', { many: true });
