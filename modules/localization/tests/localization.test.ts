import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const app = await testApp(import.meta.dirname);
const ADDRESS = '/api/localization/language';
const languageOf = async (client, accepted = 'fr') =>
  (await client.with({ 'Accept-Language': accepted }).get(ADDRESS)).body.language;

test("the user's choice comes before the browser's, and that before the default", async () => {
  const device = () => app.user({ id: 'one person' });
  expect([await languageOf(device()), await languageOf(device(), 'de-CH')]).toEqual(['en', 'de']);
  await device().put(ADDRESS, { language: ' DE ' });
  expect(await languageOf(device(), 'en')).toBe('de');
  await device().put(ADDRESS, { language: null });
  expect(await languageOf(device(), 'en')).toBe('en');
});

test('a stranger can choose too, among the languages that exist', async () => {
  const stranger = app.anonymous();
  expect((await stranger.put(ADDRESS, { language: 'xx' })).body.errors).toEqual({
    language: ['Choose one of: de, en.'],
  });
  await stranger.put(ADDRESS, { language: 'de' });
  expect(await languageOf(stranger)).toBe('de');
});
