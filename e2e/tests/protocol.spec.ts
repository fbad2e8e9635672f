import { api, expect, test } from '@mortise/testing/playwright';
import { choose, expectToast, fill, follow, press, signOut } from './support.ts';

const shown = async (page) => JSON.parse(await page.locator('output').textContent());
const expectShown = (page, expected) => expect.poll(() => shown(page)).toMatchObject(expected);

/** Presses a button and returns the names of the props that differ afterwards. */
async function changedBy(page, button) {
  const before = await shown(page);
  await press(page, button);
  await expect.poll(async () => (await shown(page)).always).not.toBe(before.always);
  const after = await shown(page);
  return Object.keys(after).filter(
    (name) => JSON.stringify(after[name]) !== JSON.stringify(before[name]),
  );
}

test.describe('props', () => {
  test.beforeEach(async ({ admin: page }) => {
    await page.goto('/showcase/props');
    await expectShown(page, {
      nested: { deferred: expect.any(Number), plain: expect.any(Number) },
    });
    await expect(page.getByText('Rescued')).toBeVisible();
  });

  test('a partial reload computes what it names, and the always-props', async ({ admin: page }) => {
    expect(await shown(page)).not.toHaveProperty('optional');
    expect(await changedBy(page, 'Only plain')).toEqual(['plain', 'always']);
    const { nested } = await shown(page);
    expect(await changedBy(page, 'Load optional')).toEqual(['always', 'optional', 'nested']);
    expect((await shown(page)).nested).toEqual({ ...nested, optional: expect.any(Number) });
    const changed = await changedBy(page, 'Except plain');
    expect(changed).toContain('other');
    expect(changed).not.toContain('plain');
  });

  test('merged props grow until they are reset', async ({ admin: page }) => {
    await press(page, 'Merge');
    await expectShown(page, {
      appended: [{ id: 1 }, { id: 2 }, { id: 3 }],
      prepended: [2, 1],
      deep: { list: [1, 2] },
    });
    await press(page, 'Reset');
    await expectShown(page, {
      appended: [{ id: 1 }, { id: 4 }],
      prepended: [3],
      deep: { list: [3] },
    });
  });

  test('a once-prop survives a visit, and a bigint loses no precision', async ({ admin: page }) => {
    const { once } = await shown(page);
    await follow(page, 'Visit again');
    await expectShown(page, { prepended: [5], once, big: 'bigint 9007199254740993' });
  });
});

test.describe('nested props', () => {
  test.beforeEach(({ admin: page }) => page.goto('/showcase/nested'));

  test('keep their siblings through partial reloads', async ({ admin: page }) => {
    await press(page, 'Load rare');
    await expectShown(page, { stats: { total: 1, rare: 1 } });
    await press(page, 'Only other');
    await expectShown(page, { other: 2, auth: { name: 'Ada', unread: 2 } });
    await press(page, 'Except other');
    await expectShown(page, { other: 2, stats: { total: 3, rare: 1 } });
  });

  test('merge by a key for each list, and reset with their parent', async ({ admin: page }) => {
    await press(page, 'Merge');
    await expectShown(page, {
      feed: { posts: [1, 2] },
      lists: { posts: [{ step: 2 }], tags: [{ step: 2 }] },
      ends: { posts: [{ step: 2 }], tags: [{ step: 2 }, { step: 1 }] },
    });
    await press(page, 'Reset feed');
    await expectShown(page, { feed: { posts: [3] } });
    await press(page, 'Reset posts');
    await expectShown(page, { feed: { title: 'News', posts: [4] } });
  });

  test('a named once-prop follows its key, also to another page', async ({ admin: page }) => {
    await follow(page, 'Germany');
    await expectShown(page, { other: 2, cities: 'de at step 1' });
    await follow(page, 'Sibling');
    await expectShown(page, { address: { cities: 'de at step 1' } });
    await follow(page, 'France');
    await expectShown(page, { cities: 'fr at step 3' });
    await follow(page, 'Germany');
    await expectShown(page, { cities: 'de at step 2' });
    await press(page, 'Reload French cities');
    await expectShown(page, { cities: 'fr at step 2' });
    await follow(page, 'Germany');
    await expectShown(page, { cities: 'de at step 2' });
  });

  test('a flash arrives beside errors, and through two redirects', async ({ admin: page }) => {
    await press(page, 'refuse');
    await expectShown(page, { errors: { code: 'Wrong code.' }, flash: { attemptsLeft: 2 } });
    await press(page, 'first-hop');
    await expectShown(page, { flash: { first: 1, second: 2 } });
    await expectToast(page, 'Copied.');
    await expectToast(page, 'Showcase');
  });
});

test('a scroll prop grows in both directions, and then ends', async ({ admin: page }) => {
  await page.goto('/showcase/feed?page=2');
  await press(page, 'Later');
  await expect(page.locator('output')).toHaveText(['3', '4', '5', '6']);
  await press(page, 'Earlier');
  await expect(page.locator('output')).toHaveText(['1', '2', '3', '4', '5', '6']);
  await expect(page.locator('main').getByRole('button')).toHaveCount(0);
});

test.describe('forms', () => {
  test.beforeEach(({ admin: page }) => page.goto('/showcase/forms'));

  test('errors stay in their error bag', async ({ admin: page }) => {
    await press(page, 'Send Second');
    await expectShown(page, { errors: { Second: { email: 'This field is required.' } } });
    await expect(page.getByLabel('Second')).toHaveAttribute('aria-invalid', 'true');
    await expect(page.getByLabel('First')).toHaveAttribute('aria-invalid', 'false');
    await fill(page, { Second: 'reader@example.com' });
    await press(page, 'Send Second');
    await expectShown(page, { received: 'subscribed' });
  });

  test('an upload keeps its name, and the fields beside it their types', async ({
    admin: page,
  }) => {
    await page
      .getByLabel('Attachment')
      .setInputFiles({ name: 'Übung 1.txt', mimeType: 'text/plain', buffer: Buffer.from('hello') });
    await press(page, 'Upload');
    await expectShown(page, {
      received: { name: 'Übung 1.txt', text: 'hello', copies: 2, urgent: true, note: null },
    });
  });

  test('useHttp gets its errors as JSON', async ({ admin: page, expectedErrors }) => {
    expectedErrors.push(/422/);
    await press(page, 'Without a visit');
    await expectShown(page, { http: { email: 'Enter a valid email address.' } });
  });

  for (const [button, url] of [
    ['to-fragment', /props#part$/],
    ['keep-fragment#kept', /props#kept$/],
    ['leave', /localhost:\d+\/health\/live$/],
  ]) {
    test(`the redirect of ${button} arrives`, async ({ admin: page, expectedErrors }) => {
      expectedErrors.push(/409|favicon/);
      await press(page, button);
      await expect(page).toHaveURL(url);
    });
  }
});

test.describe('history', () => {
  test.beforeEach(async ({ admin: page }) => {
    await api(page, 'POST', '/api/orders', { customerEmail: 'private@example.com', total: '1' });
    await page.goto('/');
    await follow(page, 'Orders');
    await expect(page.getByText('private@example.com')).toBeVisible();
  });

  test('is encrypted, and Back restores it without the server', async ({
    admin: page,
    expectedErrors,
  }) => {
    expectedErrors.push(/ERR_FAILED/);
    expect(await page.evaluate(() => history.state.page instanceof ArrayBuffer)).toBe(true);
    await follow(page, 'New order');
    await expect(page.getByLabel('Total')).toBeVisible();
    await page.route('**/orders', (route) => route.abort());
    await page.goBack();
    await expect(page.getByText('private@example.com')).toBeVisible();
  });

  test('cannot be read after signing out', async ({ admin: page }) => {
    await signOut(page);
    await page.goBack();
    await expect(page).toHaveURL(/login\?returnTo=%2Forders/);
    await expect(page.getByText('private@example.com')).toHaveCount(0);
  });

  test('cannot be read after a change of tenant', async ({ admin: page, tenant }) => {
    await api(page, 'POST', '/api/tenants', { slug: `${tenant}-other`, name: `Other ${tenant}` });
    await choose(page, page, 'Your account', 'Switch tenant');
    await press(page.getByRole('row', { name: `Other ${tenant}` }), 'Enter');
    await expect(page.getByRole('heading', { name: 'Dashboard' })).toBeVisible();
    await page.evaluate(() => history.go(-2));
    await expect(page.getByText('There are no orders yet.')).toBeVisible();
  });
});
