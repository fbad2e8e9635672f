import type { Report } from '../protocol.ts';
import { toThrown } from '../thrown.ts';
import { showReports } from './overlay.ts';
import { pageIn } from './served-page.ts';

const MAX_REPORTS = 5;
const MAX_TEXT = 20_000;

/** Without the app's headers, and without a report of its failure. */
export const plainFetch: typeof fetch = window.fetch.bind(window);

/** The round in which each error was first seen. */
const seen = new WeakMap<Error, number>();
let round = 0;
let reports: Report[] = [];
let failure: string | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Shows what is thrown in this page, and in the handlers of its requests. */
export function watchErrors(): void {
  addEventListener('error', ({ error }) => error && reportCaught(error));
  addEventListener('unhandledrejection', ({ reason }) => reportCaught(reason));
  // Where React reports what an error boundary has caught, and the app a page that fails to load.
  const log = console.error;
  console.error = (...args) => {
    log(...args);
    const error = args.find((arg) => arg instanceof Error);
    if (error) reportCaught(error);
  };

  window.fetch = async (...args) => {
    const response = await plainFetch(...args);
    if (response.status >= 500) reportRequest(response.headers.get('X-Request-Id'));
    return response;
  };
  const { send } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.send = function (body) {
    this.addEventListener('load', () => {
      if (this.status >= 500) reportRequest(this.getResponseHeader('X-Request-Id'));
    });
    send.call(this, body);
  };
  const page = pageIn(document);
  if (page?.component === 'core/error') reportRequest(page.props.requestId);

  document.addEventListener('inertia:start', (event) => {
    const { visit } = (event as CustomEvent).detail;
    if (!visit.async && !visit.prefetch) dismiss();
  });
}

/** Shows why a build or the host's boot has failed, or that it no longer does. */
export function setFailure(text: string | undefined): void {
  failure = text;
  show();
}

/** Call it before an edit is applied. What still fails after that is reported again. */
export function forgetErrors(): void {
  round++;
  dismiss();
}

export function reportThrown(error: unknown): void {
  const { message, stack } = toThrown(error);
  const thrown = { message: message.slice(0, MAX_TEXT), stack: stack.slice(0, MAX_TEXT) };
  add(thrown, { title: 'The page failed', message: thrown.message });
}

function reportCaught(error: unknown): void {
  if (error instanceof Error) {
    if (error.name === 'AbortError') return;
    // The same object after an edit is a cached failure, as of `lazy`, which only a reload clears.
    if ((seen.get(error) ?? round) !== round) location.reload();
    seen.set(error, round);
  }
  reportThrown(error);
}

export function reportRequest(requestId: string | null | undefined): void {
  if (requestId) add({ requestId });
}

/** One after the other, so that a handler's error comes before the page's error that it causes. */
function add(question: object, fallback?: Report): void {
  const askedIn = round;
  queue = queue.then(async () => {
    if (reports.length >= MAX_REPORTS) return;
    const init = { method: 'POST', body: JSON.stringify(question) };
    const report: Report | undefined = await plainFetch('/_dev/report', init)
      .then((response) => response.json())
      .catch(() => fallback);
    if (!report || askedIn !== round) return;
    if (reports.some(({ message }) => message === report.message)) return;
    reports.push(report);
    show();
  });
}

function dismiss(): void {
  reports = [];
  show();
}

function show(): void {
  const first = failure ? [{ title: 'The app cannot be updated', message: failure }] : [];
  showReports([...first, ...reports], () => {
    failure = undefined;
    dismiss();
  });
}
