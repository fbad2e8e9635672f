import { ADMIN, api, expect, expectAccessible, test } from '@mortise/testing/playwright';
import { choose, confirmRowAction, expectToast, fill, follow, press } from './support.ts';

async function setUpTenant(admin, member, name) {
  await admin.goto('/admin/tenants/create');
  await fill(admin, { Name: name, Slug: name });
  await press(admin, 'Save');
  await expectToast(admin, 'The tenant was saved.');
  await choose(admin, admin, 'Your account', 'Switch tenant');
  await press(admin.getByRole('row', { name }), 'Enter');
  await expect(admin.getByRole('banner')).toContainText(name);

  await admin.goto('/admin/roles/create');
  await fill(admin, { Name: `Clerk of ${name}` });
  for (const grant of ['All of orders', 'All of permissions', 'All of tenants'])
    await admin.getByLabel(grant).check();
  await press(admin, 'Save');
  await expectToast(admin, 'The change was saved.');

  await follow(admin, 'Members');
  await press(admin, 'Invite');
  await fill(admin.getByRole('dialog'), { Email: `clerk@${name}.example.com` });
  await press(admin, 'Save');
  await member.goto(await admin.getByLabel('Link', { exact: true }).inputValue());
  await fill(member, { Name: `Member of ${name}`, 'New password': ADMIN.password });
  await press(member, 'Create an account');
  await expectToast(member, 'Welcome aboard.');

  await admin.goto('/admin/access');
  await follow(admin, `Member of ${name}`);
  await admin.getByLabel(`Clerk of ${name}`).check();
  await press(admin, 'Save');
  await expectToast(admin, 'The change was saved.');

  const order = await api(member, 'POST', '/api/orders', {
    customerEmail: `buyer@${name}.example.com`,
    total: '5',
  });
  const [role] = await api(member, 'GET', '/api/permissions/roles');
  return { name, page: member, order, role, user: await api(member, 'GET', '/api/account') };
}

test("two tenants are set up in the UI, and neither member reaches the other's data", async ({
  page: admin,
  newVisitor,
  tenant,
  expectedErrors,
}) => {
  expectedErrors.push(/status of (403|404)/);
  await admin.goto('/');
  await fill(admin, { Email: ADMIN.email, Password: ADMIN.password });
  await press(admin, 'Sign in');
  await expect(admin.getByRole('heading', { name: 'Dashboard' })).toBeVisible();
  const north = await setUpTenant(admin, await newVisitor(), `north-${tenant}`);
  const south = await setUpTenant(admin, await newVisitor(), `south-${tenant}`);

  for (const [{ page, name }, other] of [
    [north, south],
    [south, north],
  ]) {
    for (const path of ['/orders', '/admin/members', '/admin/roles', '/admin/access', '/tenant']) {
      await page.goto(path);
      await expect(page.getByRole('table')).toContainText(name);
      expect(await page.content()).not.toContain(other.name);
    }
    for (const path of [
      `/orders/${other.order.id}/edit`,
      `/admin/roles/${other.role.id}`,
      `/admin/access/${other.user.id}`,
    ]) {
      expect((await page.goto(path)).status()).toBe(404);
    }
    for (const [method, path, data, status] of [
      ['PATCH', `/api/orders/${other.order.id}`, { total: '0' }, 404],
      ['DELETE', `/api/permissions/roles/${other.role.id}`, undefined, 404],
      ['PUT', `/api/permissions/users/${other.user.id}`, {}, 404],
      ['DELETE', `/api/members/${other.user.id}`, undefined, 404],
      ['GET', '/api/users', undefined, 403],
      ['PUT', '/api/tenant', { slug: other.name }, 403],
    ]) {
      await expect(api(page, method, path, data)).rejects.toThrow(String(status));
    }
  }

  await admin.goto('/admin/members');
  await confirmRowAction(admin, `Member of ${south.name}`, 'Remove');
  await expectToast(admin, 'The member was removed.');
  expect((await south.page.goto('/orders')).status()).toBe(403);
});

test('an admin creates an account and forces a password reset, and its owner deletes it', async ({
  admin,
  newVisitor,
  tenant,
}) => {
  const email = `${tenant}@example.com`;
  await admin.goto('/admin/users');
  await press(admin, 'New user');
  await fill(admin.getByRole('dialog'), {
    Name: 'New colleague',
    Email: email,
    Password: 'the first password',
  });
  await press(admin, 'Save');
  await press(admin, 'Force a new password');
  await press(admin.getByRole('alertdialog'), 'Force a new password');

  const owner = await newVisitor();
  await owner.goto(await admin.getByLabel('Link', { exact: true }).inputValue());
  await expectAccessible(owner);
  await fill(owner, { 'New password': 'the second password' });
  await press(owner, 'Save');
  await fill(owner, { Email: email, Password: 'the first password' });
  await press(owner, 'Sign in');
  await expect(owner.getByText('The email or the password is wrong.')).toBeVisible();
  await fill(owner, { Password: 'the second password' });
  await press(owner, 'Sign in');

  await choose(owner, owner, 'Your account', 'Profile');
  await press(owner, 'Delete my account');
  await fill(owner.getByRole('dialog'), { 'Current password': 'the second password' });
  await press(owner, 'Delete');
  await expectToast(owner, 'Your account was deleted.');
});
