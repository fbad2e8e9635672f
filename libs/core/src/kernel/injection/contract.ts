/** A typed reference to a service, as listed under `uses`. */
export interface ServiceReference<Service = unknown> {
  /** The contract's name, which is unique in an app. */
  readonly name: string;
  /** Whether it stands for one service, for one that may be missing, or for all of them. */
  readonly mode: 'required' | 'optional' | 'every';
  readonly '~service'?: Service;
}

/** A dependency injection token: it names a service and carries its type. */
export interface Contract<Service = unknown> extends ServiceReference<Service> {
  /** Listed under `uses` as it is, a contract must have a provider, or the boot fails. */
  readonly mode: 'required';
  /** Whether several modules may provide it. Their services are injected with `every(…)`. */
  readonly many: boolean;
}

export type Uses = Readonly<Record<string, ServiceReference>>;
export type NoUses = Record<never, ServiceReference>;
export type Services<U extends Uses> = {
  [K in keyof U]: U[K] extends ServiceReference<infer S> ? ServiceOf<U[K], S> : never;
};

type ServiceOf<Reference, Service> = Reference extends { readonly mode: 'optional' }
  ? Service | undefined
  : Service;

interface ContractOptions {
  /** Lets several modules provide it. Default: a second provider stops the boot. */
  many?: boolean;
}

/**
 * Declares a service that one module provides and others inject. Give the constant the name of
 * its interface, so that one import brings both.
 *
 * @example
 * ```ts
 * import { defineContract } from '@mortise/core/contracts';
 *
 * export interface Rates {
 *   convert(amount: string, currency: string): Promise<string>;
 * }
 * export const Rates = defineContract<Rates>('rates');
 * ```
 */
export function defineContract<Service>(
  name: string,
  { many = false }: ContractOptions = {},
): Contract<Service> {
  return { name, mode: 'required', many };
}

/**
 * For `uses`: injects the service, or `undefined` when no module provides it.
 *
 * @example
 * ```ts
 * import { Mailer, optional, using } from '@mortise/core';
 *
 * export const hasMail = using({ mailer: optional(Mailer) }, ({ mailer }) => mailer !== undefined);
 * ```
 */
export function optional<Service>(
  contract: Contract<Service>,
): ServiceReference<Service> & { readonly mode: 'optional' } {
  return { name: contract.name, mode: 'optional' };
}

/** For `uses`: injects the services of all the contract's providers as an array, in start order. */
export function every<Service>(contract: Contract<Service>): ServiceReference<Service[]> {
  return { name: contract.name, mode: 'every' };
}
