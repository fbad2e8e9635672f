import type { Status } from '../protocol.ts';
import { followCatalogs } from './catalogs.ts';
import { forgetErrors, plainFetch, reportRequest, reportThrown } from './errors.ts';
import { importChanged, retryErrorBoundaries } from './refresh.ts';
import { pageIn } from './served-page.ts';
import { swapStylesheets } from './stylesheets.ts';

let loaded = { host: '', server: '' };

/** Sets the revision that the document was served with. */
export function startAt(revision: string): void {
  loaded = partsOf(revision);
  const page = pageIn(document);
  if (page) followCatalogs(page);
}

/** Brings the open page up to a new revision, and reloads it only if its state cannot be kept. */
export async function applyEdit({ revision, chunks }: Status): Promise<void> {
  const { host, server } = partsOf(revision);
  if (host !== loaded.host || !pageIn(document)) return location.reload();
  forgetErrors();
  try {
    await importChanged(chunks);
  } catch (error) {
    // The page goes on with its old code and its state, until the next edit.
    return reportThrown(error);
  }
  // The next edit may have restarted the host already, and then brings its own event.
  const response = await plainFetch(location.href, { headers: { Accept: 'text/html' } });
  // Reloading the props would put the error page in place of this one, and of what was typed.
  if (response.status === 500) return reportRequest(response.headers.get('X-Request-Id'));
  const served = new DOMParser().parseFromString(await response.text(), 'text/html');
  const page = pageIn(served);
  if (!page) return;
  if (!followCatalogs(page)) return location.reload();
  await swapStylesheets(served, page.props.shell);
  // The shell has the URLs of the bundles and the catalogs.
  await reloadProps(server === loaded.server ? ['shell'] : []);
  loaded = { host, server };
  retryErrorBoundaries();
}

async function reloadProps(only: string[]): Promise<void> {
  const { router } = await import('@inertiajs/react');
  router.flushAll();
  await new Promise((onFinish) => router.reload({ only, onFinish }));
}

function partsOf(revision: string): typeof loaded {
  const [host = '', server = ''] = revision.split('.');
  return { host, server };
}
