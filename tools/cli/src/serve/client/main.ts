// `/_dev/client.js`: applies each edit to the open page, and shows what has failed.
import type { Status } from '../protocol.ts';
import { applyEdit, startAt } from './apply-edit.ts';
import { setFailure, watchErrors } from './errors.ts';
import { installRefresh } from './refresh.ts';

const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
let revision = navigation?.serverTiming?.find(({ name }) => name === 'revision')?.description;
let latest: Status | undefined;
let work: Promise<unknown> = Promise.resolve();
let events: EventSource | undefined;

/** Skips the edits that a later one has overtaken. */
async function follow(status: Status): Promise<void> {
  if (status !== latest || status.failure || status.revision === revision) return;
  const isKnown = revision !== undefined;
  revision = status.revision;
  if (isKnown) await applyEdit(status);
  else startAt(revision);
}

/** A browser allows six connections to a host, so hidden tabs close theirs. */
function connect(): void {
  events?.close();
  if (document.hidden) return;
  events = new EventSource('/_dev/events');
  events.onmessage = ({ data }) => {
    const status: Status = JSON.parse(data);
    latest = status;
    setFailure(status.failure);
    work = work.then(() => follow(status)).catch(console.warn);
  };
}

installRefresh();
watchErrors();
if (revision) startAt(revision);
document.addEventListener('visibilitychange', connect);
connect();
