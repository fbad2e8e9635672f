import type { Change } from '@mortise/db';
import { defineContract } from '../../kernel/injection/contract.ts';

/** Hears all that happens in the app, as an audit log must. A throw fails what was observed. */
export interface Observer {
  /** Inside the transaction of the changes. */
  readonly onChanges?: (changes: readonly Change[]) => unknown;
  /** Inside the publisher's unit of work, before the subscribers. A platform event has `PLATFORM` in scope. */
  readonly onEvent?: (name: string, payload: unknown) => unknown;
  /** After a signed-in caller got a 403, in a unit of work of its own. */
  readonly onRefusal?: (refusal: { method: string; path: string; code: string }) => unknown;
}

export const Observer = defineContract<Observer>('core.observer', { many: true });
