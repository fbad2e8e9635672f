const KEY = 'mortise.reloadedAt';
const MIN_INTERVAL_MS = 60_000;

/**
 * A file that fails to load was usually removed by a deploy. One reload fixes that; more would
 * loop.
 */
export function reloadOnce(): void {
  try {
    if (Date.now() - Number(sessionStorage.getItem(KEY)) < MIN_INTERVAL_MS) return;
    sessionStorage.setItem(KEY, String(Date.now()));
    setTimeout(() => location.reload());
  } catch {
    // Without storage a reload loop could not be detected, so there is no reload.
  }
}

export function reloadOnFailure<T>(loading: Promise<T>): Promise<T> {
  loading.catch(reloadOnce);
  return loading;
}
