import type { Shell } from '@mortise/core/contracts';
import type { ComponentType } from 'react';
import { assetsOf, integrityOf } from '../shell/module-assets.ts';
import { loadCatalog } from '../translations/catalogs.ts';

export type ModuleComponent = ComponentType<Record<string, unknown>>;
type Bundle = Record<
  'pages' | 'slots',
  Record<string, () => Promise<{ default: ModuleComponent }>>
>;

/** Fetches a page or slot component, with the messages and styles of its module only. */
export async function loadComponent(
  shell: Shell,
  kind: keyof Bundle,
  name: string,
): Promise<ModuleComponent> {
  const module = name.split('/')[0] ?? '';
  const { entry, styles = [] } = assetsOf(shell, module) ?? {};
  if (!entry) throw new Error(`The module "${module}" is not built.`);
  const code = import(/* @vite-ignore */ entry).then((bundle: Bundle) => bundle[kind][name]?.());
  const [loaded] = await Promise.all([code, loadCatalog(shell, module), ...styles.map(loadStyles)]);
  if (!loaded?.default)
    throw new Error(`"${name}" is not in its module's bundle, or has no default export.`);
  return loaded.default;
}

function loadStyles(href: string): Promise<unknown> | undefined {
  if (document.querySelector(`link[href="${href}"]`)) return undefined;
  return new Promise((onload, onerror) => {
    const link = {
      rel: 'stylesheet',
      crossOrigin: 'anonymous',
      integrity: integrityOf(href),
      href,
    };
    document.head.append(Object.assign(document.createElement('link'), link, { onload, onerror }));
  });
}
