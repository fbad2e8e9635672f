import { router } from '@inertiajs/react';
import type { Shell } from '@mortise/core/contracts';
import { tabStorage } from '../state/stores/tab-storage.ts';
import { unsavedForms } from '../state/stores/unsaved-input.ts';

interface Page {
  readonly props?: Readonly<Record<string, unknown>>;
  encryptHistory?: boolean;
}

let shown: Shell;

/** Identifies the user and the tenant that a page was rendered for. */
export function ownerOf({ user, tenant }: Shell): string {
  return JSON.stringify([user?.id, tenant?.id]);
}

/** Keeps Back and Forward from showing the pages of another user or tenant. Call it before Inertia starts. */
export function guardHistory(first: Shell): void {
  shown = first;
  // Inertia prefers the entry's stored page to the one that the server has just sent.
  if (hasOtherOwner(history.state?.page)) history.replaceState(null, '');

  const check = (event: Event, isOutdated: boolean) => {
    if (isOutdated || hasUserChanged()) {
      event.stopImmediatePropagation();
      clearHistoryAndReload();
    } else {
      void confirmAccess();
    }
  };
  addEventListener('popstate', (event) => {
    if (event.state) check(event, hasOtherOwner(event.state.page));
  });
  // The back/forward cache restores a whole document, which has missed any later change of owner.
  addEventListener('pageshow', (event) => {
    if (event.persisted) check(event, tabStorage.get('owner') !== ownerOf(shown));
  });
}

/** Call it with each page, before Inertia stores that in the history. */
export function trackPageOwner(page: Page, shell: Shell): void {
  // Plain HTTP has no Web Crypto, and Inertia would wait for a key forever.
  if (!crypto.subtle) page.encryptHistory = false;
  shown = shell;
  if (tabStorage.get('owner') === ownerOf(shell)) return;
  tabStorage.set('owner', ownerOf(shell));
  router.clearHistory();
  // Prefetched pages belong to the earlier owner too.
  router.flushAll();
}

/** For entries that are not encrypted. The others cannot be read once their key is gone. */
function hasOtherOwner(entry: Page | undefined): boolean {
  const shell = entry?.props?.shell as Shell | undefined;
  return !!shell?.user && ownerOf(shell) !== ownerOf(shown);
}

/** The server keeps this cookie current with each page that it sends to any tab. */
function hasUserChanged(): boolean {
  const expected = `mortise_history=user:${encodeURIComponent(shown.user?.id ?? '')}`;
  return !!shown.user && !document.cookie.split('; ').includes(expected);
}

/** A session can also end without a page load. Precognition checks access and runs no handler. */
async function confirmAccess(): Promise<void> {
  if (!shown.user) return;
  const { href } = location;
  const check = fetch(href, { method: 'HEAD', headers: { Precognition: 'true' } });
  // Offline, the stored page is all that there is.
  const status = (await check.catch(() => undefined))?.status;
  if ((status === 401 || status === 403) && location.href === href) clearHistoryAndReload();
}

function clearHistoryAndReload(): void {
  // This reload is not the user's to refuse.
  unsavedForms.clear();
  document.body.hidden = true;
  router.clearHistory();
  history.replaceState(null, '');
  location.reload();
}
