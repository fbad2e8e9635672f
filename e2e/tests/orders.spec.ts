import { api, expect, test } from '@mortise/testing/playwright';
import { confirmRowAction, expectToast, fill, press } from './support.ts';

const addOrder = (page, customerEmail = 'buyer@example.com', total = '10') =>
  api(page, 'POST', '/api/orders', { customerEmail, total });

test('paging, sorting and search are stored in the URL', async ({ admin: page }) => {
  for (const n of [1, 2, 3]) await addOrder(page, `buyer${n}@example.com`, String(10 - n));
  const emails = page.locator('tbody td:first-child');
  await page.goto('/orders?pageSize=2');
  await expect(emails).toHaveText([/buyer3/, /buyer2/]);
  await press(page, 'Customer email');
  await expect(emails).toHaveText([/buyer1/, /buyer2/]);
  await press(page, 'Next page');
  await expect(page).toHaveURL(/sort=customerEmail&page=2/);
  await page.reload();
  await expect(emails).toHaveText([/buyer3/]);
  await page.getByRole('searchbox').fill('BUYER2');
  await expect(emails).toHaveText([/buyer2/]);
  await expect(page).toHaveURL(/customerEmail&search=BUYER2$/);
  await page.getByRole('searchbox').fill('%');
  await expect(page.getByText('Nothing matches.')).toBeVisible();
});

test("deleting the last page's only row shows the page before it", async ({ admin: page }) => {
  for (const n of [1, 2, 3]) await addOrder(page, `buyer${n}@example.com`);
  const emails = page.locator('tbody td:first-child');
  await page.goto('/orders?pageSize=2&page=9');
  await expect(page.getByText('Page 2 of 2')).toBeVisible();
  await confirmRowAction(page, 'buyer1', 'Delete');
  await expect(emails).toHaveText([/buyer3/, /buyer2/]);
  await expect(page).toHaveURL('/orders?pageSize=2');
  await expectToast(page, 'deleted');
  expect(await api(page, 'GET', '/api/orders?pageSize=2&page=2')).toEqual({
    items: [],
    totalCount: 2,
    page: 2,
    pageSize: 2,
  });
});

test('an internationalised email address is sent as it was typed', async ({ admin: page }) => {
  await page.goto('/orders/create');
  await page.route('**/orders', (route) => route.fulfill({ status: 204 }));
  for (const email of ['max@müller.de', 'jörg@straße.de', '用户@例子.中国']) {
    await page.getByLabel('Customer email').clear();
    await page.getByLabel('Customer email').pressSequentially(` ${email} `);
    const sent = page.waitForRequest('**/orders');
    await press(page, 'Save');
    expect((await sent).postDataJSON().customerEmail).toBe(email);
    await expect(page.getByRole('button', { name: 'Save' })).toBeEnabled();
  }
});

test("a first load preloads its own bundle, and fetches no other module's and no chart", async ({
  admin: page,
}) => {
  const fetched = [];
  page.on('request', (request) => fetched.push(new URL(request.url()).pathname));
  const html = await (await page.goto('/orders')).text();
  await expect(page.getByText('There are no orders yet.')).toBeVisible();
  const assets = fetched.filter((path) => path.startsWith('/_content/'));
  expect(new Set(assets.map((path) => path.split('/')[2]))).toEqual(
    new Set(['host', 'core', 'orders']),
  );
  expect(
    assets.filter((path) => !html.includes(`href="${path}"`) || path.includes('chart')),
  ).toEqual([]);
  expect(html).not.toContain('There are no orders yet.');
});

test("controls, tabs and cards follow the user's permissions", async ({ admin, userWith }) => {
  const { id } = await addOrder(admin);
  await admin.goto(`/orders/${id}/edit`);
  await admin.getByRole('tab', { name: 'Showcase' }).click();
  await expect(admin.getByText(`A note on ${id}`)).toBeVisible();

  const viewer = await userWith(['orders.view']);
  await viewer.goto('/orders');
  await expect(viewer.getByRole('cell', { name: 'buyer@example.com' })).toBeVisible();
  await expect(viewer.locator('main').getByRole('link')).toHaveCount(0);
  await expect(viewer.getByRole('button', { name: 'Actions' })).toHaveCount(0);
  await viewer.goto('/');
  await expect(viewer.getByRole('list', { name: 'Orders by status' })).toContainText('Pending1');

  const editor = await userWith(['orders.edit']);
  await editor.goto(`/orders/${id}/edit`);
  await expect(editor.getByLabel('Total')).toBeVisible();
  await expect(editor.getByRole('tab')).toHaveCount(0);
  await editor.goto('/');
  await expect(editor.getByText('Cards appear here')).toBeVisible();
});

test('a field is validated when it loses the focus, and all fields on saving', async ({
  admin: page,
  expectedErrors,
}) => {
  expectedErrors.push(/422/);
  await page.goto('/orders/create');
  await fill(page, { 'Customer email': 'nonsense' });
  await page.keyboard.press('Tab');
  await expect(page.getByLabel('Customer email')).toHaveAccessibleDescription(
    'Enter a valid email address.',
  );
  await expect(page.getByLabel('Total')).toHaveAttribute('aria-invalid', 'false');
  await press(page, 'Save');
  await expect(page.getByLabel('Total')).toHaveAccessibleDescription('This field is required.');
  await expect(page.getByLabel('Customer email')).toBeFocused();
  expect((await api(page, 'GET', '/api/orders')).totalCount).toBe(0);
});

for (const [choice, total] of [
  ['Save my changes', '99.00'],
  ['Discard my changes', '10.00'],
]) {
  test(`an edit conflict keeps what was typed, shows what changed, and ends with "${choice}"`, async ({
    admin: page,
  }) => {
    const { id } = await addOrder(page);
    await page.goto(`/orders/${id}/edit`);
    await fill(page, { Total: '99' });
    await api(page, 'PATCH', `/api/orders/${id}`, { customerEmail: 'other@example.com' });
    await press(page, 'Save');
    await expect(page.getByRole('alert')).toContainText(
      'buyer@example.com became other@example.com',
    );
    await expect(page.getByLabel('Total')).toHaveValue('99');
    await press(page, choice);
    if (choice.startsWith('Discard')) await press(page, 'Save');
    await expectToast(page, 'The order was saved.');
    expect(await api(page, 'GET', `/api/orders/${id}`)).toMatchObject({
      customerEmail: 'other@example.com',
      total,
    });
  });
}
