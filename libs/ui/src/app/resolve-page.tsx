import type { ResolvedComponent } from '@inertiajs/react';
import type { Shell } from '@mortise/core/contracts';
import { ErrorPage, WelcomePage } from '../layouts/core-pages.tsx';
import { loadCatalog } from '../translations/catalogs.ts';
import { Failure } from './boundary.tsx';
import { loadComponent } from './load-component.ts';
import { reloadOnce } from './reload-once.ts';

const CORE_PAGES: Record<string, ResolvedComponent> = {
  'core/error': ErrorPage,
  'core/welcome': WelcomePage,
};

export async function resolvePage(name: string, shell: Shell): Promise<ResolvedComponent> {
  const [catalog, page] = await Promise.allSettled([
    loadCatalog(shell, 'core'),
    CORE_PAGES[name] ?? loadComponent(shell, 'pages', name),
  ]);
  if (catalog.status === 'fulfilled' && page.status === 'fulfilled')
    return page.value as ResolvedComponent;
  if (page.status === 'rejected') console.error(page.reason);
  // Drawn first, so that the address is the new page's by the time of the reload.
  return () => (
    <div ref={reloadOnce}>
      <Failure />
    </div>
  );
}
