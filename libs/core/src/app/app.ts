import type { RequestListener } from 'node:http';
import { DEFAULT_TENANT, unitOfWork } from '@mortise/db';
import { every, type Need, type Using } from '../kernel/injection/contract.ts';
import { asCaller } from '../services/access/caller.ts';
import type { User } from '../services/access/identity.ts';
import { Observer } from '../services/events/observer.ts';
import { createSite } from '../web/pipeline/create-pipeline.ts';
import { grantsOf } from '../web/pipeline/identify.ts';
import { listen } from './listen.ts';
import { prepareDatabase } from './prepare-database.ts';
import type { Runtime } from './runtime.ts';

export interface RunOptions {
  readonly user?: User;
  /** Default: `default` while tenancy is off, and none while it is on. */
  readonly tenantId?: string;
}

export class App {
  readonly #runtime: Runtime;
  readonly #undoSteps: (() => unknown)[];
  #stopped?: Promise<void>;

  constructor(runtime: Runtime, closeDatabase: () => Promise<void>) {
    this.#runtime = runtime;
    this.#undoSteps = [closeDatabase];
  }

  /** Migrates, makes the services and, unless told not to, runs the start hooks. */
  async start({ hooks = true } = {}): Promise<void> {
    const { container, caches, modules, database } = this.#runtime;
    try {
      this.#undoSteps.push(() => container.dispose());
      container.createAll();
      for (const { onChanges } of container.get(every(Observer)))
        if (onChanges) database.onChange(onChanges);
      await prepareDatabase(this.#runtime);
      this.#undoSteps.push(() => caches.stop());
      await caches.start();
      for (const {
        definition: { onStart, onStop },
      } of hooks ? modules : []) {
        if (onStart) await this.run(onStart);
        if (onStop) this.#undoSteps.push(() => this.run(onStop));
      }
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  /** A request handler for `node:http`. */
  callback(): RequestListener {
    return createSite(this.#runtime).koa.callback();
  }

  /** Serves on `HOST` and `PORT`, and returns the address. */
  async listen(): Promise<string> {
    const { address, close } = await listen(this.callback(), this.#runtime.config);
    this.#undoSteps.push(close);
    this.#runtime.address = address;
    return address;
  }

  get<Service>(contract: Need<Service>): Service {
    return this.#runtime.container.get(contract);
  }

  /** Runs code outside a request, as one unit of work. */
  run<T>(
    work: Using<T | PromiseLike<T>> | (() => T | PromiseLike<T>),
    options: RunOptions = {},
  ): Promise<T> {
    const { config, container, database } = this.#runtime;
    const { user, tenantId = config.MORTISE_MULTI_TENANT ? undefined : DEFAULT_TENANT } = options;
    const tenant = tenantId === undefined ? undefined : { id: tenantId, name: tenantId };
    return database.run(async () => {
      const caller = {
        identity: user && { user },
        tenant,
        grants: await grantsOf(this.#runtime, user, tenant),
      };
      return asCaller(caller, () =>
        unitOfWork(() => (typeof work === 'function' ? work() : container.call(work))),
      );
    });
  }

  /** Drains requests, stops the modules in reverse order and closes the database. */
  stop(): Promise<void> {
    this.#stopped ??= (async () => {
      for (const undo of this.#undoSteps.toReversed()) {
        await Promise.try(undo).catch((err) =>
          this.#runtime.logger.error({ err }, 'A step of the shutdown failed'),
        );
      }
    })();
    return this.#stopped;
  }
}
