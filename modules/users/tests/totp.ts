import { URI } from 'otpauth';

/** Sets up an authenticator app, and returns the recovery codes. */
export async function addTotp(browser, currentPassword) {
  await browser.post('/account/codes', { currentPassword });
  const { uri, setUp } = (await browser.page('/account/security')).flash;
  await browser.put('/account/codes', { setUp, code: URI.parse(uri).generate() });
  return (await browser.page('/account/security')).flash.recoveryCodes.split(' ');
}
