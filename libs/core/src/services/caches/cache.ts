import { defineContract } from '../../kernel/injection/contract.ts';

export interface Cache<Value> {
  get(key: string): Promise<Value>;
  /**
   * Drops one key, or all without one, when the caller's unit of work commits: at once on this
   * host, and within two seconds on every other.
   */
  forget(key?: string): Promise<void>;
}

export interface Caches {
  /** `load` runs with no tenant or user in scope, so the key has to say whose value it is. */
  create<Value>(name: string, load: (key: string) => PromiseLike<Value>): Cache<Value>;
}

export const Caches = defineContract<Caches>('core.caches');
