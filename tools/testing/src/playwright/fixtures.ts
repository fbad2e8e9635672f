import { randomUUID } from 'node:crypto';
import { type BrowserContext, test as base, expect, type Page, request } from '@playwright/test';
import { ADMIN, TestHost } from '../host.ts';

interface Fixtures {
  /** Console errors that the test provokes. Any other fails it, and so does a CSP violation. */
  expectedErrors: RegExp[];
  /** The slug of a tenant made for this test, if the host has tenants. */
  tenant: string | undefined;
  /** The test's page, signed in as the admin, in that tenant. */
  admin: Page;
  /** A page in a browser of its own, signed in to nothing. */
  newVisitor: () => Promise<Page>;
  /** A page of a new user who holds these permissions in that tenant. */
  userWith: (permissions: string[]) => Promise<Page>;
}

interface WorkerFixtures {
  hostEntry: string;
  host: TestHost;
}

/** Calls the API with the page's session, and throws unless it succeeds. */
export async function api<Result = Record<string, unknown>>(
  page: Page,
  method: string,
  path: string,
  data?: unknown,
): Promise<Result> {
  const token =
    (await page.context().cookies()).find(({ name }) => name === 'XSRF-TOKEN')?.value ?? '';
  const response = await page.request.fetch(path, {
    method,
    data,
    headers: { 'X-XSRF-TOKEN': token },
    failOnStatusCode: true,
  });
  return response.status() === 204 ? ({} as Result) : response.json();
}

export async function signIn(page: Page, credentials = ADMIN): Promise<void> {
  await api(page, 'POST', '/api/auth/login', credentials);
}

/** Every test signs in, and all from one address. A host without the module answers 404. */
async function liftSignInLimit(address: string): Promise<void> {
  const session = await request.newContext({ baseURL: address });
  await session.post('/api/auth/login', { data: ADMIN });
  const token =
    (await session.storageState()).cookies.find(({ name }) => name === 'XSRF-TOKEN')?.value ?? '';
  await session.put('/api/rate-limits/users.signIn', {
    data: { limit: 100_000, seconds: 60 },
    headers: { 'X-XSRF-TOKEN': token },
  });
  await session.dispose();
}

function collectErrors(context: BrowserContext, errors: string[]): void {
  // Inertia redirects with a 409, which a browser logs as if it had failed.
  const redirects = new Set<string>();
  context.on('response', (response) => {
    const headers = response.headers();
    if (headers['x-inertia-location'] || headers['x-inertia-redirect'])
      redirects.add(response.url());
  });
  context.on('console', (message) => {
    const isRedirect =
      message.text().includes('status of 409') && redirects.has(message.location().url);
    if (message.type() === 'error' && !isRedirect) errors.push(message.text());
  });
  context.on('weberror', (event) => errors.push(event.error().message));
}

const errorsOf = new WeakMap<RegExp[], string[]>();

export const test = base.extend<Fixtures, WorkerFixtures>({
  hostEntry: ['apps/host/src/main.ts', { scope: 'worker', option: true }],
  host: [
    async ({ hostEntry }, use) => {
      const host = new TestHost([hostEntry], {
        MORTISE_MULTI_TENANT: process.env.MORTISE_MULTI_TENANT ?? 'true',
      });
      await host.start();
      await liftSignInLimit(host.address);
      await use(host);
      await host.remove();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  baseURL: ({ host }, use) => use(host.address),
  expectedErrors: [
    async ({ context }, use) => {
      const [expected, errors]: [RegExp[], string[]] = [[], []];
      errorsOf.set(expected, errors);
      collectErrors(context, errors);
      await use(expected);
      expect(errors.filter((error) => !expected.some((pattern) => pattern.test(error)))).toEqual(
        [],
      );
    },
    { auto: true },
  ],
  tenant: ({ host }, use) =>
    use(
      host.environment.MORTISE_MULTI_TENANT === 'true'
        ? `t-${randomUUID().slice(0, 8)}`
        : undefined,
    ),
  admin: async ({ page, tenant }, use) => {
    await signIn(page);
    if (tenant) await api(page, 'POST', '/api/tenants', { slug: tenant, name: 'Test tenant' });
    if (tenant) await api(page, 'PUT', '/api/tenant', { slug: tenant });
    await use(page);
  },
  newVisitor: async ({ browser, expectedErrors }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async () => {
      const context = await browser.newContext();
      contexts.push(context);
      collectErrors(context, errorsOf.get(expectedErrors) ?? []);
      return context.newPage();
    });
    for (const context of contexts) await context.close();
  },
  userWith: ({ admin, newVisitor }, use) =>
    use(async (permissions) => {
      const credentials = { email: `${randomUUID()}@example.com`, password: ADMIN.password };
      const { id } = await api(admin, 'POST', '/api/users', { ...credentials, name: 'Test user' });
      await api(admin, 'PUT', `/api/permissions/users/${id}`, { permissions });
      const page = await newVisitor();
      await signIn(page, credentials);
      return page;
    }),
});
