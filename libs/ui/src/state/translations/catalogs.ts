import type { Shell, Translate } from '@mortise/core/contracts';
import { createInstance } from 'i18next';
import { assetsOf } from '../shell/module-assets.ts';

const i18n = createInstance();
void i18n.init({
  resources: {},
  fallbackLng: false,
  initAsync: false,
  keySeparator: false,
  nsSeparator: false,
  interpolation: { escapeValue: false },
});

const loads = new Map<string, Promise<void>>();

/** Fetches a module's messages once. The host has already filled missing ones from English. */
export function loadCatalog(shell: Shell, module: string): Promise<void> {
  const { language } = shell;
  const url = assetsOf(shell, module)?.catalog ?? '';
  const load =
    loads.get(url) ??
    fetch(url).then(async (response) => {
      if (!response.ok) throw new Error(`${url} responded with ${response.status}.`);
      i18n.addResourceBundle(language, 'translation', await response.json(), true, true);
    });
  loads.set(url, load);
  load.catch(() => loads.delete(url));
  return load;
}

export function translatorFor(language: string): Translate {
  return (key, values = {}) => {
    const options = { lng: language, replace: values, count: values.count as number };
    // English lacks plural forms that other languages ask for.
    return i18n.t([key, `${key}_other`], options);
  };
}
