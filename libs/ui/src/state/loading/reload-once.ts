const KEY = 'mortise.reloadedAt';
const QUIET_MS = 60_000;

/** A file that fails to load is usually gone with a deploy. One reload mends that; more would loop. */
export function reloadOnce(): void {
  try {
    if (Date.now() - Number(sessionStorage.getItem(KEY)) < QUIET_MS) return;
    sessionStorage.setItem(KEY, String(Date.now()));
    setTimeout(() => location.reload());
  } catch {
    // Without storage there is no telling the first reload from the hundredth.
  }
}

export function recovering<T>(loading: Promise<T>): Promise<T> {
  loading.catch(reloadOnce);
  return loading;
}
