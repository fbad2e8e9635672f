import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const app = await testApp(import.meta.dirname);
const PATH = '/api/localization/language';
const languageOf = async (client, accepted = 'fr') =>
  (await client.with({ 'Accept-Language': accepted }).get(PATH)).body.language;

test("the user's choice comes before the browser's, and that before the default", async () => {
  const device = () => app.user({ id: 'one person' });
  expect(await languageOf(device())).toBe('en');
  expect(await languageOf(device(), 'de-CH')).toBe('de');
  await device().put(PATH, { language: ' DE ' });
  expect(await languageOf(device(), 'en')).toBe('de');
  await device().put(PATH, { language: null });
  expect(await languageOf(device(), 'en')).toBe('en');
});

test('an anonymous user can choose too, among the available languages', async () => {
  const anonymous = app.anonymous();
  expect((await anonymous.put(PATH, { language: 'xx' })).body.errors).toEqual({
    language: ['Choose one of: de, en.'],
  });
  await anonymous.put(PATH, { language: 'de' });
  expect(await languageOf(anonymous)).toBe('de');
});
