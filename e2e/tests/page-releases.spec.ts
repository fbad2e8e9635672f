import { startEmbeddedPostgres } from '@mortise/db/tooling';
import { expect, expectAccessible, signIn, TestHost, test } from '@mortise/testing/playwright';
import { WorkspaceCopy } from '../../tools/bench/src/workspace-copy.ts';
import { forward, serve } from './loopback.ts';
import { expectToast, fill, follow, press } from './support.ts';

const PAGE = 'modules/orders/src/pages/create.tsx';
const STRINGS = 'modules/orders/src/locales/en.json';

test('two hosts publish, roll back and deploy under open tabs, with no failed request or lost input', async ({
  browser,
}) => {
  test.setTimeout(240_000);
  await using cleanUp = new AsyncDisposableStack();
  const copy = cleanUp.adopt(new WorkspaceCopy(), (each) => each.remove());
  const entry = [copy.path('apps/host/src/main.ts')];
  const hosts = [new TestHost(entry), new TestHost(entry)];
  for (const host of hosts) cleanUp.defer(() => host.remove());
  const database = await startEmbeddedPostgres(hosts[0].environment.MORTISE_DATA_DIR);
  cleanUp.defer(async () => {
    await Promise.all(hosts.map((host) => host.stop()));
    await database.stop();
  });
  const environment = { DATABASE_URL: database.url, MORTISE_SECRET: 'x'.repeat(32) };
  for (const host of hosts) Object.assign(host.environment, environment);
  await Promise.all(hosts.map((host) => host.start()));

  let inService = hosts;
  let turn = 0;
  using balancer = await serve((incoming, response) =>
    forward(inService[turn++ % inService.length].url, incoming, response),
  );
  const context = await browser.newContext({ baseURL: balancer.url });
  cleanUp.defer(() => context.close());
  const failures = [];
  context.on('weberror', (event) => failures.push(event.error().message));
  context.on('response', (response) => {
    // Inertia asks for a new document with a 409.
    const isExpected = response.headers()['x-inertia-location'] || response.headers().precognition;
    if (response.status() >= 400 && !isExpected)
      failures.push(`${response.status()} ${response.url()}`);
  });

  const mortise = (args) => copy.run(`mortise pages ${args}`, environment);
  const build = () => copy.run('cd modules/orders && vite build');
  const heading = (tab) => tab.getByRole('heading', { level: 1 });
  const openForm = async (title, total) => {
    const tab = await context.newPage();
    await tab.goto('/orders/create');
    await expect(heading(tab)).toHaveText(title);
    await fill(tab, { Total: total });
    return { tab, title, total };
  };
  /** The form comes back with errors from each host, and is still the one that was typed into. */
  const expectInputKept = async ({ tab, title, total }) => {
    for (const _host of hosts) {
      const answered = tab.waitForResponse((response) => !!response.headers()['x-inertia']);
      await press(tab, 'Save');
      await answered;
      await expect(tab.getByLabel('Customer email')).toHaveAttribute('aria-invalid', 'true');
      turn++;
    }
    await expect(tab.getByLabel('Total')).toHaveValue(total);
    await expect(heading(tab)).toHaveText(title);
  };
  const expectFilesOnEveryHost = async ({ tab }) => {
    const { integrity } = JSON.parse(await tab.locator('script[type=importmap]').textContent());
    const paths = Object.keys(integrity).filter((path) => /\/orders\/|\/host\/styles/.test(path));
    expect(paths.length).toBeGreaterThan(5);
    for (const url of inService.flatMap((host) => paths.map((path) => host.url + path)))
      expect((await fetch(url, { method: 'HEAD' })).status, url).toBe(200);
  };
  const expectEveryHostToServe = async (text) => {
    for (const { url } of hosts) {
      await expect(async () => {
        const html = await (await context.request.get(`${url}/orders/create`)).text();
        const [catalog] = /\/_content\/orders\/locales\/[^"]+/.exec(html);
        expect((await (await fetch(url + catalog)).json())['orders.new']).toBe(text);
      }).toPass({ timeout: 10_000 });
    }
  };

  const admin = await context.newPage();
  await admin.goto('/account/login');
  await signIn(admin);
  const installed = await openForm('New order', '11');

  const released = await test.step('a release brings code, strings and classes', async () => {
    copy.replace(STRINGS, '"New order"', '"Take an order"');
    copy.replace(PAGE, '<Card>', '<p className="pt-[37px]">Released</p><Card>');
    await build();
    expect(await mortise('publish orders --note "A new heading"')).toContain('Published release 1');
    await expectEveryHostToServe('Take an order');
    const form = await openForm('Take an order', '22');
    await expect(form.tab.getByText('Released')).toHaveCSS('padding-top', '37px');
    await expectInputKept(installed);
    await expectFilesOnEveryHost(installed);
    await expectFilesOnEveryHost(form);
    return form;
  });

  await test.step('one click rolls it back', async () => {
    await admin.goto('/admin/modules');
    const release = admin.getByRole('listitem').filter({ hasText: 'Release 1 of orders' });
    await expect(release).toContainText('A new heading');
    await expectAccessible(admin);
    await press(release, 'Roll back release 1');
    await expect(release).toContainText('Rolled back by');
    await expectEveryHostToServe('New order');
    await expectInputKept(released);
    expect(await mortise('publish orders')).toContain('Published release 2');
  });

  await test.step('pages that need newer server code are refused', async () => {
    const views = 'modules/orders/src/endpoints/views.ts';
    copy.replace(views, '{ offersLines: z.boolean() }', '{ hasCatalog: z.boolean() }');
    copy.replace(views, '{ offersLines: access', '{ hasCatalog: access');
    copy.write(PAGE, copy.read(PAGE).replaceAll('offersLines', 'hasCatalog'));
    copy.replace(STRINGS, '"Take an order"', '"Enter an order"');
    await build();
    await expect(mortise('publish orders')).rejects.toThrow(
      'GET /orders/create, props.hasCatalog: the pages expect it, and the server does not send it.',
    );
  });

  await test.step('a rolling deploy of that code takes over', async () => {
    for (const host of hosts) {
      inService = hosts.filter((other) => other !== host);
      await host.stop();
      await host.start();
      inService = [host];
      const deployed = await openForm('Enter an order', '33');
      inService = hosts;
      for (const form of [installed, released, deployed]) {
        await expectFilesOnEveryHost(form);
        await expectInputKept(form);
      }
    }
  });

  await test.step('the old tabs save, and then have the new pages', async () => {
    for (const { tab, total } of [installed, released]) {
      await fill(tab, { 'Customer email': `buyer${total}@example.com` });
      await press(tab, 'Save');
      await expectToast(tab, 'The order was created.');
      await expect(tab.getByRole('row', { name: `buyer${total}` })).toContainText(`${total}.00`);
      await follow(tab, 'Enter an order');
    }
    await admin.reload();
    await expect(admin.getByText('Superseded by a deploy')).toBeVisible();
    const { items } = await (
      await admin.request.get('/api/audit-logs?level=platform&pageSize=100')
    ).json();
    expect(
      items.map(({ action }) => action).filter((action) => action.startsWith('core.pages')),
    ).toEqual(['core.pagesPublished', 'core.pagesRolledBack', 'core.pagesPublished']);
  });
  expect(failures).toEqual([]);
});
