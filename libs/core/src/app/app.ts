import type { RequestListener } from 'node:http';
import { type Database, unitOfWork } from '@mortise/db';
import { defaultTenantIdOf, type HostConfig } from '../kernel/config/config.ts';
import type { Container } from '../kernel/injection/container.ts';
import { every, type ServiceReference } from '../kernel/injection/contract.ts';
import type { Using } from '../kernel/injection/provider.ts';
import type { LoadedModule } from '../modules/loading/load-module.ts';
import { asCaller } from '../services/access/caller.ts';
import type { GrantResolver } from '../services/access/grants.ts';
import type { User } from '../services/access/identity.ts';
import type { SharedCaches } from '../services/caches/shared-caches.ts';
import { Observer } from '../services/events/observer.ts';
import type { Logger } from '../services/logging/logger.ts';
import type { Pipeline } from '../web/pipeline/create-pipeline.ts';
import type { PageDelivery } from '../web/releases/page-delivery.ts';
import { seedDatabase, seedExistingTenants } from './boot-seeders.ts';
import { listen } from './listen.ts';
import { prepareDatabase } from './prepare-database.ts';

/** On whose behalf `run` works. */
export interface RunOptions {
  /** The author of its changes, whose permissions it has. Default: nobody, with none. */
  readonly user?: User;
  /** The tenant in scope. Default: `default` while tenancy is off, and none while it is on. */
  readonly tenantId?: string;
}

interface StartOptions {
  /** Whether to run the seeders that are due, `onStart` and later `onStop`. Default: true. */
  hooks?: boolean;
  /** With false, the database is neither migrated nor checked to be up to date. Default: true. */
  migrations?: boolean;
}

interface AppParts {
  readonly config: HostConfig;
  /** In start order. */
  readonly modules: readonly LoadedModule[];
  readonly caches: SharedCaches;
  readonly container: Container;
  readonly database: Database;
  readonly delivery: PageDelivery;
  readonly grants: GrantResolver;
  readonly logger: Logger;
  readonly closeDatabase: () => Promise<void>;
  readonly newPipeline: () => Pipeline;
  readonly onListening: (url: string) => void;
}

/** A set of modules with their database and services, as `createApp` returns it. */
export class App {
  readonly #parts: AppParts;
  readonly #shutdownSteps: (() => unknown)[];
  #stopped?: Promise<void>;

  constructor(parts: AppParts) {
    this.#parts = parts;
    this.#shutdownSteps = [parts.closeDatabase];
  }

  /**
   * Creates the services, migrates the database and runs the start hooks.
   *
   * @throws The error of the step that failed, after it has stopped the app.
   */
  async start({ hooks = true, migrations = true }: StartOptions = {}): Promise<void> {
    const { config, container, caches, database, delivery } = this.#parts;
    try {
      this.#shutdownSteps.push(() => container.dispose());
      container.createAll();
      for (const { onChanges } of container.get(every(Observer)))
        if (onChanges) database.onChange(onChanges);
      if (migrations) await prepareDatabase(this.#parts);
      this.#shutdownSteps.push(() => caches.stop());
      await caches.start();
      if (!hooks) return;
      await this.#runStartHooks();
      this.#shutdownSteps.push(() => delivery.stop());
      if (config.MORTISE_ROLE !== 'worker') await delivery.start();
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** Returns a request handler for `node:http`. */
  callback(): RequestListener {
    return this.#parts.newPipeline().koa.callback();
  }

  /**
   * Serves on `HOST` and `PORT`, and returns the URL.
   *
   * @throws An error that says why, if the port is in use or cannot be bound.
   */
  async listen(): Promise<string> {
    const { url, close } = await listen(this.callback(), this.#parts.config);
    this.#shutdownSteps.push(close);
    this.#parts.onListening(url);
    return url;
  }

  /**
   * Returns a contract's service. Call its methods inside `run`, which supplies the database scope.
   *
   * @throws An error if no module provides it, or if it is per request and this is outside `run`.
   */
  get<Service>(contract: ServiceReference<Service>): Service {
    return this.#parts.container.get(contract);
  }

  /** Runs code outside a request, as one unit of work. */
  run<T>(
    work: Using<T | PromiseLike<T>> | (() => T | PromiseLike<T>),
    options: RunOptions = {},
  ): Promise<T> {
    const { config, container, database, grants } = this.#parts;
    const { user, tenantId = defaultTenantIdOf(config) } = options;
    const tenant = tenantId === undefined ? undefined : { id: tenantId, name: tenantId };
    return database.run(async () => {
      const caller = { identity: user && { user }, tenant, grants: await grants.of(user, tenant) };
      return asCaller(caller, () =>
        unitOfWork(() => (typeof work === 'function' ? work() : container.call(work))),
      );
    });
  }

  /** Drains requests, stops the modules in reverse order and closes the database. Failures are logged. */
  stop(): Promise<void> {
    this.#stopped ??= this.#shutDown();
    return this.#stopped;
  }

  async #runStartHooks(): Promise<void> {
    for (const module of this.#parts.modules) {
      const { onStart, onStop } = module.definition;
      await seedDatabase(this.#parts, module);
      if (onStart) await this.run(onStart);
      if (onStop) this.#shutdownSteps.push(() => this.run(onStop));
    }
    await seedExistingTenants(this.#parts);
  }

  async #shutDown(): Promise<void> {
    for (const step of this.#shutdownSteps.toReversed()) {
      await Promise.try(step).catch((err) =>
        this.#parts.logger.error({ err }, 'A step of the shutdown failed'),
      );
    }
  }
}
