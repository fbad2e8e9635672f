import { currentServices } from '../../services/access/caller.ts';
import { SetupError } from '../errors/setup-error.ts';
import type { Need, Provider, Uses, Using } from './contract.ts';

/** One app's services. Each is made on first use. */
export class Container {
  readonly #providers = new Map<string, Provider[]>();
  readonly #instances = new Map<Provider, unknown>();

  /** For each contract, a later layer replaces the earlier ones. */
  constructor(...layers: (readonly Provider[])[]) {
    for (const layer of layers) {
      for (const [name, providers] of Map.groupBy(layer, ({ contract }) => contract.name)) {
        this.#providers.set(name, providers);
      }
    }
  }

  get<Service>({ name, mode }: Need<Service>): Service {
    const providers = this.#providers.get(name) ?? [];
    if (mode === 'every') return providers.map((provider) => this.#instance(provider)) as Service;
    if (providers[0]) return this.#instance(providers[0]) as Service;
    if (mode === 'optional') return undefined as Service;
    throw new SetupError(`No module provides the contract "${name}".`);
  }

  resolve(uses: Uses): Record<string, unknown> {
    const services: Record<string, unknown> = {};
    for (const key in uses) services[key] = this.get(uses[key] as Need);
    return services;
  }

  call<Result>(task: Using<Result>): Result {
    return task.run(this.resolve(task.uses));
  }

  /** Makes the app's services now, so that a broken one stops the boot and not a request. */
  createAll(): void {
    for (const provider of [...this.#providers.values()].flat()) {
      if (provider.per === 'app') this.#instance(provider);
    }
  }

  /** Closes the services that can be closed, the newest first. */
  async dispose(): Promise<void> {
    for (const service of [...new Set(this.#instances.values())].reverse()) {
      await (service as Partial<AsyncDisposable> | undefined)?.[Symbol.asyncDispose]?.();
    }
  }

  #instance(provider: Provider): unknown {
    const instances = provider.per === 'app' ? this.#instances : currentServices();
    if (!instances)
      throw new SetupError(`"${provider.contract.name}" exists only during a request.`);
    if (!instances.has(provider)) instances.set(provider, this.call(provider));
    return instances.get(provider);
  }
}
