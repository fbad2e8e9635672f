import { defineContract } from '../../kernel/injection/contract.ts';

/** An in-memory cache that every host invalidates together. It holds up to 20,000 keys. */
export interface Cache<Value> {
  /** Returns the cached value, or loads it. A load that fails is not cached, and rejects. */
  get(key: string): Promise<Value>;
  /**
   * Invalidates one key, or all without one, when the caller's unit of work commits: at once on
   * this host, and within two seconds on every other.
   */
  forget(key?: string): Promise<void>;
}

/** Creates caches that stay current on all hosts. */
export interface Caches {
  /**
   * Creates a cache, once for each name, so call it in a provider. `load` runs with no tenant or
   * user in scope, so the key has to say whose value it is.
   *
   * @throws Error if a cache of this name exists.
   */
  create<Value>(name: string, load: (key: string) => PromiseLike<Value>): Cache<Value>;
}

/**
 * Injects the factory of caches. Every app has it.
 *
 * @example
 * ```ts
 * import { type Cache, Caches, provide } from '@mortise/core';
 * import { defineContract } from '@mortise/core/contracts';
 *
 * declare function loadRate(currency: string): Promise<number>;
 * const Rates = defineContract<Cache<number>>('rates');
 *
 * export const rates = provide(Rates, { caches: Caches }, ({ caches }) =>
 *   caches.create('rates.byCurrency', loadRate),
 * );
 * ```
 */
export const Caches = defineContract<Caches>('core.caches');
