import type { ResolvedComponent } from '@inertiajs/react';
import type { PageName, Shell } from '@mortise/core/contracts';
import type { ReactNode } from 'react';
import { ErrorFallback } from '../components/display/error-boundary.tsx';
import { loadComponent } from '../state/loading/load-component.ts';
import { reloadOnce } from '../state/loading/reload-once.ts';
import { loadCatalog } from '../state/translations/catalogs.ts';
import { ErrorPage, WelcomePage } from './core-pages.tsx';

const CORE_PAGES: Record<string, ResolvedComponent> = {
  'core/error': ErrorPage,
  'core/welcome': WelcomePage,
};

/** By the name of a page, what imports the component to show in its place. */
export type ReplacedPages = {
  readonly [Name in PageName | 'core/error' | 'core/welcome']?: PageLoader;
};

type PageLoader = () => Promise<{ default: (props: never) => ReactNode }>;

export async function resolvePage(
  name: string,
  shell: Shell,
  replaced: ReplacedPages = {},
): Promise<ResolvedComponent> {
  const replacement = replaced[name as keyof ReplacedPages];
  const [catalog, page] = await Promise.allSettled([
    loadCatalog(shell, 'core'),
    replacement
      ? loadReplacement(replacement, name, shell)
      : (CORE_PAGES[name] ?? loadComponent(shell, 'pages', name)),
  ]);
  if (catalog.status === 'fulfilled' && page.status === 'fulfilled')
    return page.value as ResolvedComponent;
  if (page.status === 'rejected') console.error(page.reason);
  // Rendered first, so that the URL is the new page's by the time of the reload.
  return () => (
    <div ref={reloadOnce}>
      <ErrorFallback />
    </div>
  );
}

/** It gets the messages of the module whose page it replaces. */
async function loadReplacement(load: PageLoader, name: string, shell: Shell): Promise<unknown> {
  const [loaded] = await Promise.all([load(), loadCatalog(shell, name.split('/')[0] ?? '')]);
  if (loaded.default) return loaded.default;
  throw new Error(`The page that replaces "${name}" has no default export.`);
}
