import { SetupError } from '../errors/setup-error.ts';
import type { Contract, ServiceReference, Uses } from './contract.ts';
import type { Provider, Using } from './provider.ts';

export const UNLISTED_PROVIDER_HINT =
  'A provider may be defined and not listed in its module\'s "provides". Run "mortise doctor" to find it.';

/** Services by their providers. */
export type Instances = Map<Provider, unknown>;

/** The dependency injection container of one app. Each service is created on first use. */
export class Container {
  readonly #providers = new Map<string, Provider[]>();
  readonly #instances: Instances = new Map();
  readonly #requestInstances: () => Instances | undefined;

  constructor(requestInstances: () => Instances | undefined) {
    this.#requestInstances = requestInstances;
  }

  /** For each of their contracts, these providers replace those that were registered earlier. */
  register(providers: readonly Provider[]): void {
    for (const [name, ofContract] of Map.groupBy(providers, ({ contract }) => contract.name)) {
      this.#providers.set(name, ofContract);
    }
  }

  get<Service>({ name, mode }: ServiceReference<Service>): Service {
    const providers = this.#providers.get(name) ?? [];
    if (mode === 'every') return providers.map((provider) => this.#instance(provider)) as Service;
    if (providers[0]) return this.#instance(providers[0]) as Service;
    if (mode === 'optional') return undefined as Service;
    throw new SetupError(`No module provides the contract "${name}". ${UNLISTED_PROVIDER_HINT}`);
  }

  /** The contract's service, if it has the app's lifetime and has been created already. */
  peek<Service>({ name }: Contract<Service>): Service | undefined {
    const provider = this.#providers.get(name)?.[0];
    return provider && (this.#instances.get(provider) as Service | undefined);
  }

  resolve(uses: Uses): Record<string, unknown> {
    const services: Record<string, unknown> = {};
    for (const key in uses) services[key] = this.get(uses[key] as ServiceReference);
    return services;
  }

  call<Result>(task: Using<Result>): Result {
    return task.run(this.resolve(task.uses));
  }

  /** Creates the app's services now, so that a broken one stops the boot and not a request. */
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
    const instances = provider.per === 'app' ? this.#instances : this.#requestInstances();
    if (!instances)
      throw new SetupError(`"${provider.contract.name}" exists only during a request.`);
    if (!instances.has(provider)) instances.set(provider, this.call(provider));
    return instances.get(provider);
  }
}
