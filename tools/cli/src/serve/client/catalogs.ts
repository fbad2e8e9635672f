import { hasLoadedCodeOf } from './refresh.ts';
import type { ServedPage } from './served-page.ts';

/** The URLs that each catalog has had, by language and module. */
const history = new Map<string, string[]>();

/**
 * Records a page's catalogs, and returns whether reloading its props brings all changed messages.
 * That fetches the catalogs of core and of the page's module, and no URL twice.
 */
export function followCatalogs({ component, props: { shell } }: ServedPage): boolean {
  const results = Object.entries(shell.modules).map(([module, { catalog }]) => {
    const key = `${shell.language} ${module}`;
    const urls = history.get(key) ?? [catalog];
    const hasChanged = urls.at(-1) !== catalog;
    history.set(key, hasChanged ? [...urls, catalog] : urls);
    if (!hasChanged) return true;
    const isFetched = module === 'core' || component.startsWith(`${module}/`);
    return isFetched ? !urls.includes(catalog) : !hasLoadedCodeOf(module);
  });
  return results.every(Boolean);
}
