/** A request for a contract's service, as listed under `uses`. */
export interface Need<Service = unknown> {
  readonly name: string;
  readonly mode: 'required' | 'optional' | 'every';
  readonly '~service'?: Service;
}

export interface Contract<Service = unknown> extends Need<Service> {
  readonly mode: 'required';
  /** Several modules may provide it, and users ask with `every(…)`. */
  readonly many: boolean;
}

export type Uses = Readonly<Record<string, Need>>;
export type NoUses = Record<never, Need>;
export type Services<U extends Uses> = {
  [K in keyof U]: U[K] extends Need<infer S> ? ServiceOf<U[K], S> : never;
};

type ServiceOf<N, Service> = N extends { readonly mode: 'optional' }
  ? Service | undefined
  : Service;

export function defineContract<Service>(name: string, { many = false } = {}): Contract<Service> {
  return { name, mode: 'required', many };
}

/** The service, or `undefined` when no module provides it. */
export function optional<Service>(
  contract: Contract<Service>,
): Need<Service> & { readonly mode: 'optional' } {
  return { name: contract.name, mode: 'optional' };
}

/** The services of all providers, in start order. */
export function every<Service>(contract: Contract<Service>): Need<Service[]> {
  return { name: contract.name, mode: 'every' };
}

/** A function together with the services that it is to be called with. */
export interface Using<Result = unknown> {
  readonly uses: Uses;
  run(services: Record<string, unknown>): Result;
}

export function using<U extends Uses, Result>(
  uses: U,
  run: (services: Services<U>) => Result,
): Using<Result> {
  return { uses, run: run as Using<Result>['run'] };
}

export interface Provider extends Using {
  readonly contract: Contract;
  readonly per: 'app' | 'request';
}

export function provide<Service, U extends Uses>(
  contract: Contract<Service>,
  uses: U,
  create: (services: Services<U>) => NoInfer<Service>,
  { per = 'app' }: { readonly per?: Provider['per'] } = {},
): Provider {
  return { ...using(uses, create), contract, per };
}

/** Provides a contract by the service of another, for one class that fulfils both. */
export function provideFrom<Service>(
  contract: Contract<Service>,
  source: Contract<NoInfer<Service>>,
): Provider {
  return provide<unknown, { source: Need }>(contract, { source }, (services) => services.source);
}
