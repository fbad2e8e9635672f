import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type App,
  Authenticator,
  createApp,
  type Identity,
  type ModuleDefinition,
  Observer,
  type Provider,
  provide,
  TenantResolver,
} from '@mortise/core';
import type { Contract, EventType } from '@mortise/core/contracts';
import { type LoadedModule, migrationsOf } from '@mortise/core/tooling';
import { afterAll } from 'vitest';
import { findEndpointHoles, findModelHoles } from './access-holes.ts';
import { chooseModules } from './choose-modules.ts';
import { TestClient } from './client.ts';
import { createTestDatabase, type TestDatabase } from './database.ts';
import { insertSample } from './samples.ts';

export interface TestAppOptions {
  /** More modules, by package name or defined in place. */
  readonly with?: readonly (string | ModuleDefinition)[];
  /** Services that take the place of the real ones. */
  readonly provides?: readonly Provider[];
  /** Tenancy is on unless this says otherwise. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Makes this a second host beside that one, on the same database. */
  readonly beside?: TestApp;
}

export interface Persona {
  readonly id?: string;
  /** Default: `default`. */
  readonly tenant?: string;
  /** Held in that tenant. */
  readonly permissions?: readonly string[];
  readonly platformPermissions?: readonly string[];
}

export class TestApp {
  /** Each line that the app has logged. */
  readonly logs: Record<string, unknown>[] = [];
  readonly modules: readonly LoadedModule[];
  readonly database: TestDatabase;
  readonly dataDirectory = join(tmpdir(), `mortise-test-${randomUUID()}`);
  address = '';
  readonly #events: { name: string; payload: unknown }[] = [];
  readonly #identities = new Map<string, Identity>();
  readonly #options: TestAppOptions;
  #app?: App;

  constructor(modules: readonly LoadedModule[], database: TestDatabase, options: TestAppOptions) {
    this.modules = modules;
    this.database = database;
    this.#options = options;
  }

  /** Starts the app, or starts it anew on the same data with these variables changed. */
  async restart(environment: Readonly<Record<string, string>> = {}): Promise<void> {
    await this.#app?.stop();
    const { provides = [] } = this.#options;
    const offered = [
      ...provides,
      ...this.modules.flatMap(({ definition }) => definition.provides ?? []),
    ];
    const resolvesTenants = offered.some(({ contract }) => contract.name === TenantResolver.name);
    const kit: ModuleDefinition = {
      name: 'test-kit',
      provides: [
        provide(Authenticator, {}, () => ({
          authenticate: (ctx) => this.#identities.get(ctx.get('X-Test-Persona')),
        })),
        provide(Observer, {}, () => ({
          onEvent: (name, payload) => this.#events.push({ name, payload }),
        })),
        ...(resolvesTenants
          ? []
          : [provide(TenantResolver, {}, () => ({ resolve: () => undefined }))]),
      ],
    };
    this.#app = await createApp({
      modules: [kit, ...this.modules.map((module) => module.package ?? module.definition)],
      provides,
      environment: {
        PORT: '0',
        MORTISE_MULTI_TENANT: 'true',
        MORTISE_ADMIN_PASSWORD: 'a password for tests',
        MORTISE_SECRET: 'a secret that serves only these tests',
        MORTISE_DATA_DIR: this.#options.beside?.dataDirectory ?? this.dataDirectory,
        DATABASE_URL: this.database.url,
        ...this.#options.environment,
        ...environment,
      },
      logTo: { write: (line) => this.logs.push(JSON.parse(line)) },
    });
    await this.#app.start();
    this.address = await this.#app.listen();
  }

  anonymous(): TestClient {
    return new TestClient(this.address);
  }

  admin(persona: Pick<Persona, 'id' | 'tenant'> = {}): TestClient {
    return this.#as({ ...persona, platformPermissions: ['*'] }, true);
  }

  user(persona: Persona = {}): TestClient {
    return this.#as(persona, false);
  }

  get<Service>(contract: Contract<Service>): Service {
    return (this.#app as App).get(contract);
  }

  /** Runs code as one unit of work in a tenant. */
  run<T>(work: () => T | PromiseLike<T>, tenant = 'default'): Promise<T> {
    return (this.#app as App).run(work, { tenantId: tenant });
  }

  /** The payloads of an event so far, oldest first. */
  published<Payload>(event: EventType<Payload>): Payload[] {
    return this.#events
      .filter(({ name }) => name === event.name)
      .map(({ payload }) => payload as Payload);
  }

  /** Inserts a made-up row into one of the modules' tables, and returns its id. */
  insertSample(tableName: string, tenant?: string): Promise<string> {
    const found = this.modules
      .flatMap(({ tables }) => tables)
      .find(({ table }) => table.name === tableName || table.fullName === tableName);
    if (!found) throw new Error(`No model has the table "${tableName}".`);
    return this.run(() => insertSample(found.table), tenant);
  }

  /**
   * Tries every endpoint as a stranger and as a user with no grants, and every tenant-owned model
   * from a second tenant. Returns what got through, in words.
   */
  async findAccessHoles(): Promise<string[]> {
    return [...(await findEndpointHoles(this)), ...(await findModelHoles(this))];
  }

  async stop(): Promise<void> {
    await this.#app?.stop();
    rmSync(this.dataDirectory, { recursive: true, force: true });
    if (!this.#options.beside) await this.database.drop();
  }

  #as(
    { id = randomUUID(), tenant = 'default', permissions = [], platformPermissions = [] }: Persona,
    isAdmin: boolean,
  ): TestClient {
    const key = randomUUID();
    const user = { id, name: 'Test user', email: `${id}@example.com`, isAdmin };
    this.#identities.set(key, {
      user,
      tenant: { id: tenant, name: tenant },
      grants: { tenant: permissions, platform: platformPermissions },
    });
    return new TestClient(this.address, { 'X-Test-Persona': key });
  }
}

/** Boots the module around `directory` with only what it needs, on a database of its own. */
export async function startTestApp(
  directory: string,
  options: TestAppOptions = {},
): Promise<TestApp> {
  const modules = await chooseModules(directory, options.with ?? [], options.provides ?? []);
  const app = new TestApp(
    modules,
    options.beside?.database ?? (await createTestDatabase(migrationsOf(modules))),
    options,
  );
  await app.restart().catch(async (error) => {
    await app.stop();
    throw error;
  });
  return app;
}

/** The same, for the top of a test file: it stops after the file's last test. */
export async function testApp(directory: string, options?: TestAppOptions): Promise<TestApp> {
  const app = await startTestApp(directory, options);
  afterAll(() => app.stop());
  return app;
}
