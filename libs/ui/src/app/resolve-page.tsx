import type { ResolvedComponent } from '@inertiajs/react';
import type { Shell } from '@mortise/core/contracts';
import { ErrorFallback } from '../components/display/error-boundary.tsx';
import { loadComponent } from '../state/loading/load-component.ts';
import { reloadOnce } from '../state/loading/reload-once.ts';
import { loadCatalog } from '../state/translations/catalogs.ts';
import { ErrorPage, WelcomePage } from './core-pages.tsx';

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
  // Rendered first, so that the URL is the new page's by the time of the reload.
  return () => (
    <div ref={reloadOnce}>
      <ErrorFallback />
    </div>
  );
}
