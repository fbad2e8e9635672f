import { createInertiaApp, router } from '@inertiajs/react';
import type { Shell, Toast } from '@mortise/core/contracts';
import { createRoot } from 'react-dom/client';
import { Frame } from '../layouts/frame.tsx';
import { toast } from '../overlays/toasts.tsx';
import { translatorFor } from '../translations/catalogs.ts';
import { followBasePath } from './base-path.ts';
import { Boundary } from './boundary.tsx';
import { resolvePage } from './resolve-page.tsx';

/** Draws the page that the host sent, and every one after it. */
export async function startApp(): Promise<void> {
  const nonce = document.querySelector<HTMLScriptElement>('script[type=importmap]')?.nonce;
  // Where Radix's scroll lock looks for the nonce of its style element.
  Object.assign(globalThis, { __webpack_nonce__: nonce });
  followBasePath();
  let shell: Shell;

  const reportFailure = (key: 'core.ui.offline' | 'core.errors.internal') => {
    toast({ kind: 'error', message: translatorFor(shell.language)(key) });
    return false;
  };
  router.on('networkError', () => reportFailure('core.ui.offline'));
  router.on('httpException', ({ detail: { response } }) =>
    response.headers['x-inertia'] ? undefined : reportFailure('core.errors.internal'),
  );
  router.on('flash', ({ detail: { flash } }) => {
    if (flash.toast) toast(flash.toast as Toast);
  });

  await createInertiaApp({
    nonce,
    progress: { color: 'var(--primary)' },
    title: (title) => [title, shell.appName].filter(Boolean).join(' · '),
    resolve: (name, page) => {
      const sent = page?.props.shell as Shell | undefined;
      // Pages that were fetched ahead belong to whoever was signed in then.
      if (
        shell &&
        sent &&
        (sent.user?.id !== shell.user?.id || sent.tenant?.id !== shell.tenant?.id)
      )
        router.flushAll();
      shell = sent ?? shell;
      return resolvePage(name, shell);
    },
    setup: ({ el, App, props }) =>
      createRoot(el).render(
        <App {...props}>
          {({ Component, props: pageProps, key }) => (
            <Frame>
              <Boundary key={key}>
                <Component {...pageProps} />
              </Boundary>
            </Frame>
          )}
        </App>,
      ),
  });
}
