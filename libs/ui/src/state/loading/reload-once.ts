import { unsavedForms } from '../stores/unsaved-input.ts';

const KEY = 'mortise.reloadedAt';
const MIN_INTERVAL_MS = 60_000;

let isOutdated = false;

/**
 * A file that fails to load has usually expired since the tab was opened. One reload fixes that;
 * more would loop.
 */
export function reloadOnce(): void {
  // Later, so that the forms of a page that has failed are gone.
  setTimeout(() => {
    try {
      const isRecent = Date.now() - Number(sessionStorage.getItem(KEY)) < MIN_INTERVAL_MS;
      if (isRecent || unsavedForms.size > 0) return;
      sessionStorage.setItem(KEY, String(Date.now()));
      location.reload();
    } catch {
      // Without storage a reload loop could not be detected, so there is no reload.
    }
  }, 50);
}

export function reloadOnFailure<T>(loading: Promise<T>): Promise<T> {
  loading.catch(reloadOnce);
  return loading;
}

/** Notes that the server has other code than this tab. */
export function markOutdated(): void {
  isOutdated = true;
}

/** An outdated page may fail on the props of a newer server. */
export function reloadIfOutdated(): void {
  if (isOutdated) reloadOnce();
}
