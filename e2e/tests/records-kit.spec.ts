import { ADMIN, freePort, TestHost } from '@mortise/testing/host';
import { api, expect, expectAccessible, test } from '@mortise/testing/playwright';
import { expectToast, fill, follow, press } from './support.ts';

const picker = (scope, name) => scope.getByRole('combobox', { name, exact: true });
const option = (page, name) => page.getByRole('option', { name, exact: true });
const file = (name, mimeType, size) => ({ name, mimeType, buffer: Buffer.alloc(size) });

async function open(page, tab, base = '') {
  await page.route('**/api/attachments/**', (route) => {
    const url = route.request().url().replace('attachments/showcase.ticket/1', 'showcase');
    return route.continue({ url });
  });
  await page.goto(`${base}/showcase/records`);
  if (tab) await page.getByRole('tab', { name: tab }).click();
}

/** Refuses each of the browser's own dialogs, and returns their types. */
function refuseDialogs(page) {
  const asked = [];
  page.on('dialog', (dialog) => {
    asked.push(dialog.type());
    return dialog.dismiss();
  });
  return asked;
}

test('a picker pages, searches, and saves one record or several', async ({ admin: page }) => {
  await open(page, 'Form');
  const owner = picker(page, 'Owner');
  await expect(page.getByLabel('Code')).toBeDisabled();
  await expect(owner).toHaveValue('Person 200');
  await owner.press('ArrowDown');
  await expect(page.getByRole('option')).toHaveCount(20);
  await expectAccessible(page);
  await owner.press('PageDown');
  await expect(page.getByRole('option')).toHaveCount(40);
  await option(page, 'Person 40').scrollIntoViewIfNeeded();
  await expect(page.getByRole('option')).toHaveCount(60);
  await page.keyboard.type('nobody');
  await expect(page.getByText('Nothing matches.')).toBeVisible();
  await owner.press('Enter');
  await owner.press('Escape');
  await expect(owner).toHaveValue('Person 200');
  await page.keyboard.type('24');
  await expect(option(page, 'Person 124')).toBeVisible();
  await owner.press('ArrowDown');
  await owner.press('Enter');
  await expect(owner).toHaveValue('Person 124');

  await picker(page, 'Watchers').fill('77');
  await expect(page.getByRole('option')).toHaveText(['Person 77', 'Person 177']);
  await page.keyboard.press('Enter');
  await option(page, 'Person 1').click();
  await expect(page.getByRole('listbox')).toHaveCount(0);
  await picker(page, 'Watchers').click();
  await option(page, 'Person 2').hover();
  await page.keyboard.press('Tab');
  await press(page, 'Remove Person 3');
  const chips = page.getByRole('tabpanel', { name: 'Form' }).getByRole('listitem');
  await expect(chips).toHaveText(['No access', 'Person 77', 'Person 1']);
  await expect(page.getByRole('link', { name: 'Person 200', includeHidden: true })).toBeAttached();
  await press(page, 'Save');
  await expectToast(page, 'Showcase');
  await page.getByRole('tab', { name: 'Details' }).click();
  await expect(page.getByRole('definition')).toHaveText([
    'Person 124',
    'No access, Person 77, Person 1',
    'Yes',
    '–',
  ]);
  await expect(page.getByRole('link', { name: 'Person 124' })).toHaveAttribute(
    'href',
    '/people/p124',
  );
});

test('a picker drops a late response, recovers from a failure, and can be cleared', async ({
  admin: page,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 500/);
  await open(page, 'Form');
  const owner = picker(page, 'Owner');
  const slow = Promise.withResolvers();
  await page.route(/search=11&/, slow.resolve);
  await owner.fill('11');
  const held = await slow.promise;
  await expect(page.getByRole('status').getByText('Loading')).toBeVisible();
  await owner.fill('222');
  await expect(page.getByRole('option')).toHaveText(['Person 222']);
  await held.continue();

  await page.route(/search=33&/, (route) => route.fulfill({ status: 500 }), { times: 1 });
  await expect(page.getByRole('option')).toHaveText(['Person 222']);
  await owner.fill('33');
  await expect(page.getByText('The list could not be loaded.')).toBeVisible();
  await expect(page.getByRole('option')).toHaveCount(0);
  await press(page, 'Try again');
  await option(page, 'Person 33').click();
  await press(page, 'Remove Person 33');
  await expect(owner).toHaveValue('');
  const sent = page.waitForRequest((request) => !!request.headers()['x-inertia']);
  await owner.press('Enter');
  expect((await sent).postDataJSON().ownerId).toBe(null);
});

test('a dialog keeps its picker usable, and asks before it discards input', async ({
  admin: page,
}) => {
  await open(page, 'Form');
  const dialog = page.getByRole('dialog');
  await press(page, 'Quick note');
  await picker(dialog, 'Author').click();
  await option(page, 'Person 3').hover();
  await page.mouse.wheel(0, 1000);
  await expect(page.getByRole('option')).toHaveCount(40);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('listbox')).toHaveCount(0);
  await picker(dialog, 'Author').click();
  await option(page, 'Person 6').click();
  await expect(page.getByRole('listbox')).toHaveCount(0);
  await page.keyboard.press('Escape');
  await press(page.getByRole('alertdialog'), 'Cancel');
  await expect(picker(dialog, 'Author')).toHaveValue('Person 6');
  await press(dialog, 'Close');
  await press(page, 'Discard');
  await expect(dialog).toHaveCount(0);
  await press(page, 'Quick note');
  await press(dialog, 'Close');
  await expect(page.getByRole('button', { name: 'Quick note' })).toBeFocused();
});

test('only leaving with unsaved input asks first', async ({ admin: page }) => {
  const asked = refuseDialogs(page);
  await open(page);
  await follow(page, 'Kit');
  await page.getByRole('tab', { name: 'Parts' }).waitFor();
  await page.goBack();
  await page.getByRole('tab', { name: 'Form' }).click();
  await fill(page, { Subject: 'Changed' });
  const prefetch = page.waitForResponse('**/showcase/cards');
  await page.getByRole('link', { name: 'Prefetched' }).hover();
  await prefetch;
  await press(page, 'Refresh');
  expect(asked).toEqual([]);

  await follow(page, 'Kit');
  await page.evaluate(() => history.forward());
  await expect.poll(() => asked).toEqual(['confirm', 'confirm']);
  await page.close({ runBeforeUnload: true });
  await expect.poll(() => asked.at(2)).toBe('beforeunload');
  await expect(page.getByLabel('Subject')).toHaveValue('Changed');

  await press(page, 'Save');
  await expectToast(page, 'Showcase');
  await follow(page, 'Kit');
  await page.getByRole('tab', { name: 'Parts' }).waitFor();
  await page.goBack();
  await page.getByRole('tab', { name: 'Form' }).click();
  await fill(page, { Subject: 'Changed again' });
  await follow(page, 'Cancel');
  await expect(page).toHaveURL('/showcase/kit');
  expect(asked).toHaveLength(3);
});

test('children are added, edited and deleted in place, on a phone', async ({ admin: page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await open(page);
  const row = (name) => page.getByRole('row', { name });
  await expect(row('Approved')).toBeVisible();
  await expect(row('Approved').getByRole('button')).toHaveCount(0);
  await press(page, 'Add');
  const adding = page.getByRole('group', { name: 'Add' });
  await expect(adding.getByLabel('Text')).toBeFocused();
  await press(row('fire brigade'), 'Edit');
  const editing = page.getByRole('group', { name: 'Edit' });
  await expect(editing.getByLabel('Hours')).toBeDisabled();
  await press(adding, 'Save');
  await expect(adding.getByLabel('Text')).toHaveAccessibleDescription('This field is required.');
  await expect(editing.getByLabel('Text')).toHaveAttribute('aria-invalid', 'false');
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);

  await fill(editing, { Text: 'Put it out' });
  await fill(adding, { Text: 'Ordered toner' });
  await press(adding, 'Save');
  await expect(row('Ordered toner')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Add' })).toBeFocused();
  await page.evaluate(() =>
    fetch('/showcase/notes/a', {
      method: 'PUT',
      redirect: 'manual',
      headers: { 'X-XSRF-TOKEN': /XSRF-TOKEN=([^;]+)/.exec(document.cookie)[1] },
      body: new URLSearchParams({ version: '1', authorId: 'p9' }),
    }),
  );
  await press(editing, 'Save');
  await expect(editing.getByRole('alert')).toContainText('Person 2 became Person 9');
  await press(editing, 'Save my changes');
  await expect(row('Put it out').getByRole('button', { name: 'Edit' })).toBeFocused();
  await expect(row('Put it out')).toContainText('Person 9');
  await press(row('Ordered toner'), 'Delete');
  await press(page.getByRole('alertdialog'), 'Delete');
  await expect(page.locator('tbody tr')).toHaveCount(2);
});

test('attachments are uploaded and removed, and are read-only for others', async ({
  admin: page,
  userWith,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 413/);
  await open(page);
  await page
    .getByLabel('Drop files here')
    .setInputFiles([
      file('photo.png', 'image/png', 2500),
      file('huge.zip', 'application/zip', 20_000),
      file('plan.txt', 'text/plain', 12),
    ]);
  const files = page.locator('main').getByRole('listitem');
  await expect(files).toHaveText([/photo.png2.5 kB/, /plan.txt12 bytes/]);
  await expect(page.getByRole('alert')).toHaveText(
    'huge.zip: The body is larger than 10,000 bytes.',
  );
  await expect(files.locator('img')).toHaveJSProperty('naturalWidth', 1);
  await expect(files.first().getByRole('link')).toHaveAttribute(
    'href',
    /\/api\/attachments\/showcase.ticket\/1\/files\/[\w-]+\/content/,
  );
  await expectAccessible(page);
  await press(page, 'Remove photo.png');
  await press(page.getByRole('alertdialog'), 'Remove');
  await expect(files).toHaveText([/plan.txt/]);

  const reader = await userWith([]);
  await open(reader);
  await expect(reader.getByRole('link', { name: 'plan.txt' })).toBeVisible();
  await expect(reader.getByLabel(/Drop files|Remove/)).toHaveCount(0);
});

test('links, filters, lists and questions keep to their props', async ({ admin: page }) => {
  const asked = refuseDialogs(page);
  const probes = [];
  page.on('request', (request) => request.headers()['x-list-fields'] && probes.push(request.url()));
  await open(page, 'Oddities');
  await expect(page.getByLabel('Author').getByRole('option')).toHaveText([
    '',
    'Person 1',
    'Person 2',
  ]);
  await expect(option(page, 'Gone')).toBeDisabled();
  await expect(page.getByRole('button', { name: 'Disabled link' })).toBeDisabled();
  await press(page, 'Ask twice');
  await expectToast(page, 'First: false');
  await press(page, 'Yes');
  await fill(page, { Stale: 'Not worth a warning' });
  await follow(page, 'Link with a handler');
  await expectToast(page, 'Clicked');
  await expect(page).toHaveURL('/showcase/kit');
  expect(asked).toEqual([]);
  expect(probes).toEqual([]);
});

test('in development and under a base path, a stale field name is reported', async ({
  page,
  hostEntry,
}) => {
  const port = await freePort();
  const base = `http://127.0.0.1:${port}/desk`;
  const host = new TestHost([hostEntry], {
    PORT: String(port),
    MORTISE_PUBLIC_URL: base,
    MORTISE_DEV: 'true',
  });
  try {
    await host.start();
    await page.route('**/_dev/client.js', (route) =>
      route.fulfill({ contentType: 'text/javascript', body: '' }),
    );
    await api(page, 'POST', `${base}/api/auth/login`, ADMIN);
    const logged = page.waitForEvent('console', (message) => message.type() === 'warning');
    await open(page, 'Oddities', base);
    const warning = 'The field "title" is not in the body of POST /showcase/notes';
    await expect(page.getByRole('alert')).toContainText(warning);
    expect((await logged).text()).toContain(warning);

    await page.getByRole('tab', { name: 'Form' }).click();
    const search = page.waitForRequest(`${base}/api/showcase/people?*`);
    await picker(page, 'Owner').click();
    await search;
    await expect(option(page, 'Person 1')).toBeVisible();
    await expect(page.getByRole('alert')).toHaveCount(0);
  } finally {
    await host.remove();
  }
});
