import type { Shell } from '@mortise/core/contracts';

type ModuleAssets = Shell['modules'][string];

/** The first URLs that came in each language. */
const pinned = new Map<string, Shell['modules']>();

/**
 * A module's URLs as this document first learnt them. After a release or a deploy, the tab goes on
 * with the code that its stylesheet and its integrity hashes are for, and so keeps its components.
 */
export function assetsOf(
  { language, modules }: Pick<Shell, 'language' | 'modules'>,
  module: string,
): ModuleAssets | undefined {
  if (document.querySelector('meta[name=mortise-development]')) return modules[module];
  if (!pinned.has(language)) pinned.set(language, modules);
  const [first] = pinned.values();
  const inLanguage = pinned.get(language)?.[module] ?? modules[module];
  return inLanguage && { ...(first?.[module] ?? inLanguage), catalog: inLanguage.catalog };
}

let hashes: Record<string, string> | undefined;

/** The integrity hash of a URL, from the import map. */
export function integrityOf(url: string): string {
  hashes ??= JSON.parse(
    document.querySelector('script[type=importmap]')?.textContent ?? '{}',
  ).integrity;
  return hashes?.[url] ?? '';
}
