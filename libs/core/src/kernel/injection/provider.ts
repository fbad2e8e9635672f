import type { Contract, ServiceReference, Services, Uses } from './contract.ts';

/** A function together with the services that are injected into it. `using` creates one. */
export interface Using<Result = unknown> {
  /** The contracts to inject, by the names under which `run` gets them. */
  readonly uses: Uses;
  /** Called with the resolved services. */
  run(services: Record<string, unknown>): Result;
}

/**
 * Injects services into a function, for a module's hooks, middleware, health checks and seeders.
 *
 * @example
 * ```ts
 * import { defineModule, Logger, using } from '@mortise/core';
 *
 * export default defineModule({
 *   name: 'reports',
 *   onStart: using({ log: Logger }, ({ log }) => log.info('Reports are ready')),
 * });
 * ```
 */
export function using<U extends Uses, Result>(
  uses: U,
  run: (services: Services<U>) => Result,
): Using<Result> {
  return { uses, run: run as Using<Result>['run'] };
}

/** The factory of a contract's service, for a module's `provides`. */
export interface Provider extends Using {
  /** The contract that its service fulfils. */
  readonly contract: Contract;
  /** The service's lifetime: one instance for the app, or one for each request and tenant. */
  readonly per: 'app' | 'request';
}

interface ProviderOptions {
  /** With `request`, each request gets its own instance for each tenant. Default: `app`. */
  readonly per?: Provider['per'];
}

/**
 * Says how to create a contract's service, with dependency injection. List the result in a
 * module's `provides`. A service of the app's lifetime is created at boot, and its
 * `Symbol.asyncDispose` method, if it has one, is called at shutdown.
 *
 * @example
 * ```ts
 * import { provide } from '@mortise/core';
 * import { defineContract } from '@mortise/core/contracts';
 * import { Orders } from '@mortise/orders/contracts';
 *
 * const Totals = defineContract<{ of(orderId: string): Promise<string> }>('totals');
 *
 * export const totals = provide(Totals, { orders: Orders }, ({ orders }) => ({
 *   of: async (orderId) => (await orders.get(orderId)).total,
 * }));
 * ```
 */
export function provide<Service, U extends Uses>(
  contract: Contract<Service>,
  uses: U,
  create: (services: Services<U>) => NoInfer<Service>,
  { per = 'app' }: ProviderOptions = {},
): Provider {
  return { ...using(uses, create), contract, per };
}

/** Provides a contract with the service of another, for one class that fulfils both. */
export function provideFrom<Service>(
  contract: Contract<Service>,
  source: Contract<NoInfer<Service>>,
): Provider {
  return provide<unknown, { source: ServiceReference }>(
    contract,
    { source },
    (services) => services.source,
  );
}
