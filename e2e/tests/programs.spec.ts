import { createHash } from 'node:crypto';
import { ADMIN, api, expect, expectAccessible, test } from '@mortise/testing/playwright';
import { TOTP } from 'otpauth';
import { confirmRowAction, expectToast, fill, follow, press } from './support.ts';

async function signInAt(page, email) {
  await fill(page, { Email: email, Password: ADMIN.password });
  await press(page, 'Sign in');
}

test('a passkey is registered, and then signs its owner in', async ({
  userWith,
  newVisitor,
  host,
}) => {
  const { email } = await api(await userWith([]), 'GET', '/api/account');
  const page = await newVisitor();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  const security = `${host.url.replace('127.0.0.1', 'localhost')}/account/security`;
  await page.goto(security);
  await signInAt(page, email);
  await press(page, 'Add a passkey');
  await fill(page.getByRole('dialog'), { Name: 'Laptop', 'Current password': ADMIN.password });
  await press(page, 'Continue');
  await expect(page.getByRole('cell', { name: 'Laptop' })).toBeVisible();

  await page.context().clearCookies();
  await page.goto(security);
  await press(page, 'Use a passkey');
  await expect(page.getByRole('cell', { name: 'Laptop' })).toBeVisible();
});

test('two-factor authentication is set up with TOTP, and a recovery code signs in too', async ({
  userWith,
}) => {
  const page = await userWith([]);
  const { email } = await api(page, 'GET', '/api/account');
  await page.goto('/account/security');
  await press(page, 'Set up');
  await fill(page.getByRole('dialog'), { 'Current password': ADMIN.password });
  await press(page, 'Continue');
  await expect(page.getByRole('img', { name: 'Scan the picture' })).toBeVisible();
  await fill(page, {
    Code: new TOTP({
      secret: await page.getByLabel('Key', { exact: true }).inputValue(),
    }).generate(),
  });
  await press(page, 'Turn on');
  const [recovery] = (await page.getByLabel('Recovery codes', { exact: true }).inputValue()).split(
    ' ',
  );

  await page.context().clearCookies();
  await page.goto('/account/security');
  await signInAt(page, email);
  await fill(page, { Code: recovery });
  await expectAccessible(page);
  await page.keyboard.press('Enter');
  await expect(page.getByRole('button', { name: 'Turn off' })).toBeVisible();
});

test('an order takes a product out of stock', async ({ admin: page }) => {
  await page.goto('/products');
  await press(page, 'New product');
  await fill(page.getByRole('dialog'), { Name: 'Chisel', Price: '24.50', Stock: '7' });
  await press(page, 'Save');
  await expectToast(page, 'The product was saved.');
  await page.goto('/orders/create');
  await fill(page, { 'Customer email': 'buyer@example.com', Total: '49' });
  await press(page, 'Add a product');
  await fill(page, { Quantity: '2' });
  await press(page, 'Save');
  await expect(page.getByRole('cell', { name: 'buyer@example.com' })).toBeVisible();
  await follow(page, 'Products');
  await expect(page.getByRole('cell', { name: '5', exact: true })).toBeVisible();
});

test('a token is shown once, and works until it is revoked', async ({ admin: page, request }) => {
  await page.goto('/account/tokens');
  await press(page, 'New token');
  await fill(page.getByRole('dialog'), { Name: 'Script' });
  await page.getByLabel('orders.view').check();
  await press(page, 'Save');
  const headers = {
    authorization: `Bearer ${await page.getByLabel('Token', { exact: true }).inputValue()}`,
  };
  expect((await request.get('/api/orders', { headers })).status()).toBe(200);
  await confirmRowAction(page, 'Script', 'Revoke');
  await expect(page.getByText('You have no tokens.')).toBeVisible();
  expect((await request.get('/api/orders', { headers })).status()).toBe(401);
});

test('another app sends an anonymous user through the sign-in and the consent page', async ({
  admin,
  newVisitor,
  host,
  expectedErrors,
}) => {
  // Inertia asks for a full page load with this status.
  expectedErrors.push(/409/);
  const redirect_uri = `${host.url.replace('127.0.0.1', 'localhost')}/account/forgot`;
  const { id } = await api(admin, 'POST', '/api/oidc/clients', {
    name: 'Reports',
    redirectUris: [redirect_uri],
  });
  const code_challenge = createHash('sha256').update('verifier').digest('base64url');
  const page = await newVisitor();
  await page.goto(
    `/oidc/auth?${new URLSearchParams({ client_id: id, redirect_uri, response_type: 'code', scope: 'openid email', code_challenge, code_challenge_method: 'S256' })}`,
  );
  await signInAt(page, ADMIN.email);
  await expect(page.getByText('see your email address')).toBeVisible();
  await expectAccessible(page);
  await press(page, 'Allow');
  await expect(page).toHaveURL(/localhost.*[?&]code=/);

  await page.goto('/oidc/logout');
  await expectAccessible(page);
  await press(page, 'Sign out');
  await expect(page.getByRole('heading', { name: 'You are signed out.' })).toBeVisible();
  await page.getByRole('link', { name: 'Go to the start page' }).click();
  await expect(page).toHaveURL('/account/login');
});
