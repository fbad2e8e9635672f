import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type App,
  Authenticator,
  createApp,
  type Identity,
  MemberDirectory,
  type ModuleDefinition,
  Observer,
  type Provider,
  provide,
  TenantResolver,
} from '@mortise/core';
import type { Contract, EventType } from '@mortise/core/contracts';
import { asCaller, type LoadedModule, migrationsOf } from '@mortise/core/tooling';
import { currentTenantId } from '@mortise/db';
import { afterAll } from 'vitest';
import { findEndpointHoles, findTenantHoles } from './access-holes.ts';
import { chooseModules } from './choose-modules.ts';
import { TestClient } from './client.ts';
import { createTestDatabase, type TestDatabase } from './database.ts';
import { TestMembers } from './members.ts';
import { findPolicyHoles } from './policy-holes/find-policy-holes.ts';
import { insertSample, type Referents } from './samples.ts';

/** Changes what `testApp` and `startTestApp` boot. */
export interface TestAppOptions {
  /** More modules to boot, each a package name or a module definition. */
  readonly with?: readonly (string | ModuleDefinition)[];
  /** Providers that replace the real ones in dependency injection, such as a fake `Mailer`. */
  readonly provides?: readonly Provider[];
  /**
   * Environment variables for the app, which reads none from the test's process.
   * `MORTISE_MULTI_TENANT` is `'true'` unless it is set here.
   */
  readonly environment?: Readonly<Record<string, string>>;
  /**
   * Another test app whose database and data directory this one shares, to test two hosts together.
   * Default: a new database.
   */
  readonly beside?: TestApp;
}

/**
 * The user that a test client is signed in as. It has no row in any table, and counts as a member of
 * its tenant, so a relation to `Member` accepts its id.
 */
export interface Persona {
  /** The user's id. Default: a random UUID. */
  readonly id?: string;
  /** The user's name, which is their label in a reference. Default: `'Test user'`. */
  readonly name?: string;
  /** The id of the tenant that the requests run in. Default: `'default'`. */
  readonly tenant?: string;
  /** The permissions that the user holds in that tenant. Default: none. */
  readonly permissions?: readonly string[];
  /** The permissions that the user holds across all tenants. Default: none. */
  readonly platformPermissions?: readonly string[];
}

/** An app running in the test's process, with real HTTP and PostgreSQL. `testApp` creates one. */
export class TestApp {
  /** Each line that the app has logged, parsed, oldest first. */
  readonly logs: Record<string, unknown>[] = [];
  /** The modules that were booted, including those that the one under test requires. */
  readonly modules: readonly LoadedModule[];
  /** The app's database, with URLs for connecting to it directly. */
  readonly database: TestDatabase;
  /**
   * A temporary folder that serves as `MORTISE_DATA_DIR`, unless `beside` shares another app's.
   * `stop` deletes it.
   */
  readonly dataDirectory = join(tmpdir(), `mortise-test-${randomUUID()}`);
  /** The app's base URL, such as `http://127.0.0.1:41234`. The port changes at each restart. */
  url = '';
  readonly #events: { name: string; payload: unknown }[] = [];
  readonly #identities = new Map<string, Identity>();
  readonly #members = new TestMembers();
  readonly #referents: Referents = { member: () => this.#sampleMember() };
  readonly #options: TestAppOptions;
  #app?: App;

  constructor(modules: readonly LoadedModule[], database: TestDatabase, options: TestAppOptions) {
    this.modules = modules;
    this.database = database;
    this.#options = options;
  }

  /**
   * Stops the app and starts it again on the same data. `environment` overrides variables until the
   * next restart. The port changes, so create new clients afterwards.
   *
   * @throws `SetupError` if a variable is invalid or the modules cannot be wired together.
   */
  async restart(environment: Readonly<Record<string, string>> = {}): Promise<void> {
    await this.#app?.stop();
    const { provides = [] } = this.#options;
    const providers = [
      ...provides,
      ...this.modules.flatMap(({ definition }) => definition.provides ?? []),
    ];
    const resolvesTenants = providers.some(({ contract }) => contract.name === TenantResolver.name);
    const isDirectory = ({ contract }: Provider) => contract.name === MemberDirectory.name;
    const directory = this.#members.provider(providers.find(isDirectory));
    const testKit: ModuleDefinition = {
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
          : [
              provide(TenantResolver, {}, () => ({
                resolve: () => undefined,
                listIds: () => ['default'],
              })),
            ]),
      ],
    };
    this.#app = await createApp({
      modules: [testKit, ...this.modules.map((module) => module.package ?? module.definition)],
      provides: [...provides.filter((provider) => !isDirectory(provider)), directory],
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
    this.url = await this.#app.listen();
  }

  /**
   * The base URL.
   *
   * @deprecated Use `url`.
   */
  get address(): string {
    return this.url;
  }

  set address(url: string) {
    this.url = url;
  }

  /** Creates a client that is not signed in. */
  anonymous(): TestClient {
    return new TestClient(this.url);
  }

  /** Creates a client signed in as an admin, who holds every permission. */
  admin(persona: Pick<Persona, 'id' | 'name' | 'tenant'> = {}): TestClient {
    return this.#clientFor({ ...persona, platformPermissions: ['*'] }, { isAdmin: true });
  }

  /**
   * Creates a client signed in as a user who holds only the given permissions.
   *
   * @example
   * ```ts
   * import { testApp } from '@mortise/testing';
   * import { expect } from 'vitest';
   *
   * const app = await testApp(import.meta.dirname);
   * const viewer = app.user({ permissions: ['orders.view'], tenant: 'acme' });
   * expect((await viewer.post('/api/orders', {})).status).toBe(403);
   * ```
   */
  user(persona: Persona = {}): TestClient {
    return this.#clientFor(persona, { isAdmin: false });
  }

  /**
   * Returns the service that provides a contract. Call its methods inside `run`.
   *
   * @throws `SetupError` if no booted module provides the contract.
   */
  get<Service>(contract: Contract<Service>): Service {
    return (this.#app as App).get(contract);
  }

  /**
   * Runs code as one unit of work in a tenant, with no user. The default tenant is `'default'`.
   *
   * @example
   * ```ts
   * import { Orders } from '@mortise/orders/contracts';
   * import { testApp } from '@mortise/testing';
   *
   * const app = await testApp(import.meta.dirname);
   * const id = await app.insertSample('order', 'acme');
   * const order = await app.run(() => app.get(Orders).get(id), 'acme');
   * ```
   */
  run<T>(work: () => T | PromiseLike<T>, tenant = 'default'): Promise<T> {
    return (this.#app as App).run(work, { tenantId: tenant });
  }

  /**
   * Runs code as one unit of work for a user, so that permissions and record policies apply as they
   * do in that user's requests.
   *
   * @example
   * ```ts
   * import { Orders } from '@mortise/orders/contracts';
   * import { testApp } from '@mortise/testing';
   *
   * const app = await testApp(import.meta.dirname);
   * const id = await app.insertSample('order');
   * const ada = { id: 'ada', permissions: ['orders.view'] };
   * const order = await app.runAs(ada, () => app.get(Orders).get(id));
   * ```
   */
  runAs<T>(persona: Persona, work: () => T | PromiseLike<T>): Promise<T> {
    const identity = this.#identityOf(persona, { isAdmin: false });
    const { tenant, grants } = identity;
    return this.run(() => asCaller({ identity, tenant, grants }, work), tenant.id);
  }

  /** Returns the payload of each such event that has been published so far, oldest first. */
  published<Payload>(event: EventType<Payload>): Payload[] {
    return this.#events
      .filter(({ name }) => name === event.name)
      .map(({ payload }) => payload as Payload);
  }

  /**
   * Inserts a row of sample values, and the rows that it must refer to, and returns its id. The
   * table is named as `order` or `orders.order`. The default tenant is `'default'`. `values` sets
   * columns of your choice. No record policy applies.
   *
   * @throws `Error` if no model of the booted modules has that table.
   */
  insertSample(
    tableName: string,
    tenant?: string,
    values?: Readonly<Record<string, unknown>>,
  ): Promise<string> {
    const found = this.modules
      .flatMap(({ tables }) => tables)
      .find(({ table }) => table.name === tableName || table.fullName === tableName);
    if (!found) throw new Error(`No model has the table "${tableName}".`);
    return this.run(() => insertSample(found.table, this.#referents, values), tenant);
  }

  /**
   * Calls every endpoint that is not public as an anonymous user and as a user with no permissions,
   * tries to reach a row of every tenant-owned model from a second tenant, and tries to reach rows
   * that a record policy hides. Returns a sentence for each attempt that was not refused, and for
   * each endpoint that has neither a permission nor `anyUser`.
   *
   * @example
   * ```ts
   * import { testApp } from '@mortise/testing';
   * import { expect, test } from 'vitest';
   *
   * const app = await testApp(import.meta.dirname);
   *
   * test('every endpoint and model is protected', async () => {
   *   expect(await app.findAccessHoles()).toEqual([]);
   * });
   * ```
   */
  async findAccessHoles(): Promise<string[]> {
    return this.#members.temporarily(async () => [
      ...(await findEndpointHoles(this)),
      ...(await findTenantHoles(this, this.#referents)),
      ...(await findPolicyHoles(this)),
    ]);
  }

  /** Stops the app, and deletes its data directory and database unless they are another app's. */
  async stop(): Promise<void> {
    await this.#app?.stop();
    rmSync(this.dataDirectory, { recursive: true, force: true });
    if (!this.#options.beside) await this.database.drop();
  }

  #clientFor(persona: Persona, role: { isAdmin: boolean }): TestClient {
    const key = randomUUID();
    this.#identities.set(key, this.#identityOf(persona, role));
    return new TestClient(this.url, { 'X-Test-Persona': key });
  }

  /** Also makes the persona a member of its tenant. */
  #identityOf(
    persona: Persona,
    { isAdmin }: { isAdmin: boolean },
  ): Identity & Required<Pick<Identity, 'tenant' | 'grants'>> {
    const { id = randomUUID(), name = 'Test user', tenant = 'default' } = persona;
    const { permissions = [], platformPermissions = [] } = persona;
    const user = { id, name, email: `${id}@example.com`, isAdmin };
    this.#members.add({ ...user, tenant });
    return {
      user,
      tenant: { id: tenant, name: tenant },
      grants: { tenant: permissions, platform: platformPermissions },
    };
  }

  #sampleMember(): string {
    const persona = { name: 'Sample member', tenant: currentTenantId() };
    return this.#identityOf(persona, { isAdmin: false }).user.id;
  }
}

/**
 * Boots an app as `testApp` does, but leaves it to you to call `stop`. Use it inside a test.
 *
 * @throws `Error` if a package in `with` is not installed, or if Vitest's `globalSetup` is not
 * `@mortise/testing/global-setup` and `MORTISE_TEST_DATABASE_URL` is not set.
 * @throws `SetupError` if a variable is invalid or the modules cannot be wired together.
 * @example
 * ```ts
 * import { startTestApp } from '@mortise/testing';
 * import { expect, onTestFinished, test } from 'vitest';
 *
 * test('it works without tenancy', async () => {
 *   const environment = { MORTISE_MULTI_TENANT: 'false' };
 *   const app = await startTestApp(import.meta.dirname, { environment });
 *   onTestFinished(() => app.stop());
 *   expect((await app.admin().get('/api/orders')).status).toBe(200);
 * });
 * ```
 */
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

/**
 * Boots the module that contains `directory`, and the modules that it requires, on a new database.
 * In the host's folder, it boots all of the host's modules. Call it at the top of a test file: the
 * app stops after the file's last test.
 *
 * @throws `Error` if a package in `with` is not installed, or if Vitest's `globalSetup` is not
 * `@mortise/testing/global-setup` and `MORTISE_TEST_DATABASE_URL` is not set.
 * @throws `SetupError` if a variable is invalid or the modules cannot be wired together.
 * @example
 * ```ts
 * import { testApp } from '@mortise/testing';
 * import { expect, test } from 'vitest';
 *
 * const app = await testApp(import.meta.dirname);
 *
 * test('an admin can list the orders', async () => {
 *   const { status } = await app.admin().get('/api/orders');
 *   expect(status).toBe(200);
 * });
 * ```
 */
export async function testApp(directory: string, options?: TestAppOptions): Promise<TestApp> {
  const app = await startTestApp(directory, options);
  afterAll(() => app.stop());
  return app;
}
