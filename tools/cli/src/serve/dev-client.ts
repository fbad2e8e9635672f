/** Runs in the browser: reloads after a change, and shows what has failed. */
function liveReload(): void {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  let loadedRevision = navigation?.serverTiming?.find(
    ({ name }) => name === 'revision',
  )?.description;
  const overlay = Object.assign(document.createElement('pre'), { role: 'alert' });
  overlay.style.cssText =
    'position:fixed;inset:auto 0 0;z-index:99;max-height:60vh;overflow:auto;margin:0;padding:1rem;background:#450a0a;color:#fee2e2;white-space:pre-wrap';
  let events: EventSource | undefined;
  // A browser allows six connections to a host, so hidden tabs close theirs.
  const connect = () => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource('/_dev/events');
    events.onmessage = ({ data }) => {
      const { revision, failure } = JSON.parse(data);
      loadedRevision ??= revision;
      if (failure) document.body.append(Object.assign(overlay, { textContent: failure }));
      else if (revision !== loadedRevision) location.reload();
    };
  };
  document.addEventListener('visibilitychange', connect);
  connect();
}

export const CLIENT_SCRIPT = `(${liveReload})();`;

export const WAITING_PAGE =
  '<!doctype html><meta charset="utf-8"><title>The host is down</title><script type="module" src="/_dev/client.js"></script>';
