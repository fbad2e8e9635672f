import { api, expectAccessible, test } from '@mortise/testing/playwright';

// With SCREENSHOTS set to a folder, each page is also saved there, wide and narrow, light and dark.
async function check(page, path) {
  await page.goto(path);
  await expectAccessible(page);
  if (!process.env.SCREENSHOTS) return;
  const name = path.replace(/[0-9a-f-]{36}|t-\w{8}|\?.*/g, 'x').replaceAll('/', '_');
  for (const [size, width, colorScheme] of [
    ['narrow', 390, 'dark'],
    ['wide', 1280, 'light'],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 720 });
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${size}${name}.png` });
  }
}

test('the pages for anonymous users', async ({ admin, newVisitor }) => {
  const { link } = await api(admin, 'POST', '/api/members/invitations', {
    email: 'guest@example.com',
  });
  const page = await newVisitor();
  for (const path of [
    '/account/login',
    '/account/forgot',
    '/account/confirm?token=spent',
    '/language',
    link.slice(new URL(link).origin.length),
  ])
    await check(page, path);
});

test('every page that a menu links to', async ({ admin: page }) => {
  test.slow();
  for (const [n, status] of ['pending', 'paid', 'shipped', 'cancelled', 'paid'].entries()) {
    await api(page, 'POST', '/api/orders', {
      customerEmail: `buyer${n}@example.com`,
      total: `${n * 417}.5`,
      status,
    });
  }
  await api(page, 'POST', '/api/permissions/roles', { name: 'Clerk', permissions: ['orders.*'] });
  const { props } = await (
    await page.request.get('/', { headers: { 'X-Inertia': 'true' } })
  ).json();
  for (const { href, method } of Object.values(props.shell.menus).flat())
    if (!method) await check(page, href);
});

test('the create and edit pages, which no menu links to', async ({ admin: page, tenant }) => {
  const order = await api(page, 'POST', '/api/orders', {
    customerEmail: 'buyer@example.com',
    total: '1',
  });
  const user = await api(page, 'POST', '/api/users', {
    email: `${tenant}@example.com`,
    name: 'Colleague',
    password: 'long enough',
  });
  const product = await api(page, 'POST', '/api/v1/products', { name: 'Chisel', price: '24.50' });
  const client = await api(page, 'POST', '/api/oidc/clients', { name: 'Reports' });
  for (const path of [
    `/products/${product.id}`,
    `/admin/oidc/clients/${client.id}`,
    '/orders/create',
    `/orders/${order.id}/edit`,
    `/admin/users/${user.id}`,
    `/admin/access/${user.id}`,
    '/admin/roles/create',
    '/admin/tenants/create',
    `/admin/tenants/${tenant}/edit`,
  ]) {
    await check(page, path);
  }
});
