import { randomUUID } from 'node:crypto';
import {
  type BrowserContext,
  test as base,
  expect as baseExpect,
  type Page,
  request,
} from '@playwright/test';
import { ADMIN, TestHost } from '../host.ts';

interface Fixtures {
  /**
   * Push a pattern here for each console error that the test causes on purpose. Any other console
   * error, uncaught exception or CSP violation fails the test.
   */
  expectedErrors: RegExp[];
  /**
   * The slug of this test's tenant, which the `admin` fixture creates. It is `undefined` if tenancy
   * is off.
   */
  tenant: string | undefined;
  /** The test's page, signed in as the admin, in this test's tenant. */
  admin: Page;
  /** Opens a page in a new browser context, as an anonymous user. */
  newVisitor: () => Promise<Page>;
  /** Creates a user who holds these permissions in this test's tenant, and opens a page as them. */
  userWith: (permissions: string[]) => Promise<Page>;
}

interface WorkerFixtures {
  /** The file that starts the host. Default: `apps/host/src/main.ts`. */
  hostEntry: string;
  /** The running host, which the tests of one worker share. */
  host: TestHost;
}

/**
 * Calls the API with the page's session and CSRF token, and sends `data` as JSON. Returns the
 * parsed response, or `{}` for a 204.
 *
 * @throws `Error` if the status is not 2xx or 3xx.
 * @example
 * ```ts
 * import { api, test } from '@mortise/testing/playwright';
 *
 * test('an order has an edit page', async ({ admin }) => {
 *   const input = { customerEmail: 'ada@example.com', total: '5' };
 *   const { id } = await api<{ id: string }>(admin, 'POST', '/api/orders', input);
 *   await admin.goto(`/orders/${id}/edit`);
 * });
 * ```
 */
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

/**
 * Signs the page's browser context in through the API, by default as `ADMIN`. It does not navigate.
 *
 * @throws `Error` if the host refuses the credentials.
 */
export async function signIn(page: Page, credentials = ADMIN): Promise<void> {
  await api(page, 'POST', '/api/auth/login', credentials);
}

/** Every test signs in from the same IP address. A host without rate limiting responds with 404. */
async function liftSignInLimit(baseURL: string): Promise<void> {
  const session = await request.newContext({ baseURL });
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

/** Playwright's own `expect`, so that a test file needs only one import. */
export const expect: typeof baseExpect = baseExpect;

const errorsOf = new WeakMap<RegExp[], string[]>();

/**
 * Playwright's `test`, with a real host for each worker and a new tenant for each test. It adds the
 * fixtures `admin`, `userWith`, `newVisitor`, `tenant`, `host` and `expectedErrors`.
 *
 * @example
 * ```ts
 * import { expect, test } from '@mortise/testing/playwright';
 *
 * test('a viewer sees the list of orders', async ({ userWith }) => {
 *   const page = await userWith(['orders.view']);
 *   await page.goto('/orders');
 *   await expect(page.getByRole('heading', { name: 'Orders' })).toBeVisible();
 * });
 * ```
 */
export const test = base.extend<Fixtures, WorkerFixtures>({
  hostEntry: ['apps/host/src/main.ts', { scope: 'worker', option: true }],
  host: [
    async ({ hostEntry }, use) => {
      const host = new TestHost([hostEntry], {
        MORTISE_MULTI_TENANT: process.env.MORTISE_MULTI_TENANT ?? 'true',
      });
      await host.start();
      await liftSignInLimit(host.url);
      await use(host);
      await host.remove();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
  baseURL: ({ host }, use) => use(host.url),
  expectedErrors: [
    async ({ context }, use) => {
      const expected: RegExp[] = [];
      const errors: string[] = [];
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
    if (tenant) {
      await api(page, 'POST', '/api/tenants', { slug: tenant, name: 'Test tenant' });
      await api(page, 'PUT', '/api/tenant', { slug: tenant });
    }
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
