import { createInertiaApp, router } from '@inertiajs/react';
import type { Shell, Toast } from '@mortise/core/contracts';
import { createRoot } from 'react-dom/client';
import { ErrorBoundary } from '../components/display/error-boundary.tsx';
import { toast } from '../components/overlays/toasts.tsx';
import { AppLayout } from '../layouts/app-layout.tsx';
import type { Layouts } from '../layouts/layouts.tsx';
import { assetsOf } from '../state/shell/module-assets.ts';
import { styleNonce } from '../state/shell/style-nonce.ts';
import { translatorFor } from '../state/translations/catalogs.ts';
import { followBasePath } from './follow-base-path.ts';
import { guardHistory, ownerOf, trackPageOwner } from './history-guard.ts';
import { keepPageAcrossDeploys, ShownPage } from './keep-page.ts';
import { guardUnsavedInput } from './leave-guard.ts';
import { dropReplacedOnceKeys } from './once-keys.ts';
import { type ReplacedPages, resolvePage } from './resolve-page.tsx';
import { returnToTabTenant } from './tab-tenant.ts';
import { bindRequests, TenantBinding } from './tenant-binding.ts';

/** What a host replaces in the browser. */
interface StartOptions {
  /** Components in place of the built-in layouts. */
  readonly layouts?: Partial<Layouts>;
  /** Components in place of modules' pages. Each gets the props of the view that names the page. */
  readonly pages?: ReplacedPages;
}

/**
 * Starts the app in the browser: renders the page that the host sent inside the layout, and handles
 * every later visit. Call it once, in the host's `src/browser.ts`.
 */
export async function startApp({ layouts, pages }: StartOptions = {}): Promise<void> {
  const nonce = styleNonce();
  // Where Radix and styled-components look for the nonce of their style elements.
  Object.assign(globalThis, { __webpack_nonce__: nonce });
  const first = JSON.parse(document.querySelector('script[data-page=app]')?.textContent ?? '');
  let shell: Shell = first.props.shell;
  if (returnToTabTenant(shell)) return;
  // Pins this document's URLs, before a page from the history can bring older ones.
  assetsOf(shell, 'core');
  keepPageAcrossDeploys();
  followBasePath();
  bindRequests(shell);
  guardHistory(shell);
  guardUnsavedInput(() => translatorFor(shell.language)('core.ui.unsaved.leave'));

  const reportFailure = (key: 'core.ui.offline' | 'core.errors.internal') => {
    toast({ kind: 'error', message: translatorFor(shell.language)(key) });
    return false;
  };
  router.on('networkError', () => reportFailure('core.ui.offline'));
  router.on('httpException', ({ detail: { response } }) =>
    response.headers['x-inertia'] ? undefined : reportFailure('core.errors.internal'),
  );
  router.on('flash', ({ detail: { flash } }) => {
    for (const each of [flash.earlierToasts ?? [], flash.toast ?? []].flat()) toast(each as Toast);
  });
  router.on('beforeUpdate', ({ detail: { page } }) => dropReplacedOnceKeys(page));

  await createInertiaApp({
    nonce,
    progress: { color: 'var(--primary)' },
    title: (title) => [title, shell.appName].filter(Boolean).join(' · '),
    resolve: (name, page) => {
      shell = (page?.props.shell as Shell | undefined) ?? shell;
      if (page) trackPageOwner(page, shell);
      return resolvePage(name, shell, pages);
    },
    setup: ({ el, App, props }) =>
      createRoot(el).render(
        <App {...props}>
          {({ Component, props: pageProps, key }) => (
            <AppLayout layouts={layouts}>
              <ShownPage />
              <TenantBinding />
              {/* What was typed for one user or tenant never carries over to another. */}
              <ErrorBoundary key={`${key} ${ownerOf(pageProps.shell as Shell)}`}>
                <Component {...pageProps} />
              </ErrorBoundary>
            </AppLayout>
          )}
        </App>,
      ),
  });
}
