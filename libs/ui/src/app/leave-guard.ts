import { router } from '@inertiajs/react';
import { unsavedForms } from '../state/stores/unsaved-input.ts';

interface Visit {
  readonly url: URL;
  readonly method: string;
  readonly prefetch: boolean;
  readonly preserveState: unknown;
}

/** The part of the Navigation API's event that is used here. */
interface NavigateEvent extends Event {
  readonly navigationType: string;
  readonly hashChange: boolean;
  readonly destination: { readonly sameDocument: boolean };
}

/** Asks once, however many forms have unsaved input, before the user leaves the page. */
export function guardUnsavedInput(question: () => string): void {
  // The browser's own dialog, because these events cannot wait for an answer.
  const mayLeave = () => unsavedForms.size === 0 || window.confirm(question());
  router.on('before', ({ detail: { visit } }) => keepsInput(visit) || mayLeave());
  // The server has asked for a new document, after a save or a visit that was confirmed already.
  router.on('location', () => unsavedForms.clear());
  addEventListener('beforeunload', (event) => {
    if (unsavedForms.size > 0) event.preventDefault();
  });
  // Inertia has no event for Back and Forward, and `popstate` comes too late.
  const { navigation } = window as { navigation?: EventTarget };
  navigation?.addEventListener('navigate', (event) => {
    const { navigationType, hashChange, destination } = event as NavigateEvent;
    const replacesPage = navigationType === 'traverse' && destination.sameDocument && !hashChange;
    if (replacesPage && event.cancelable && !mayLeave()) event.preventDefault();
  });
}

/** Polls and partial reloads preserve the state. So does a write, which usually comes back. */
function keepsInput({ url, method, prefetch, preserveState }: Visit): boolean {
  if (prefetch) return true;
  return preserveState === true && (method !== 'get' || url.pathname === location.pathname);
}
