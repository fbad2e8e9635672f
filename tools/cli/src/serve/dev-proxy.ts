import { type IncomingMessage, request, type ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { type Listener, listen } from '@mortise/core/tooling';
import type { BuiltFiles } from './built-files.ts';
import { WAITING_PAGE } from './dev-client.ts';
import type { ErrorReports } from './error-reports.ts';
import { hasOwnHost, isOwnOrigin } from './own-origin.ts';
import type { Status } from './protocol.ts';
import { sendReport } from './report-route.ts';

const BUILT_TYPES: Record<string, string> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
};
const BUILT_HEADERS = { 'Cache-Control': 'max-age=31536000, immutable' };
const SOURCE_MAP = /\/_content\/.*\.map\b/;
const NOT_OWN =
  "Errors and source code are shown only to the app's own pages, at localhost, an IP address or MORTISE_PUBLIC_URL. See the terminal.";

interface ProxyOptions {
  readonly clientScript: string;
  readonly builtFiles: BuiltFiles;
  readonly reports: ErrorReports;
  /** The names that this machine has besides `localhost`. */
  readonly hostnames: readonly string[];
}

interface State extends Partial<Status> {
  /** The host's URL, unless it is down. */
  readonly target?: string;
}

/** Holds the app's port while the host restarts, and notifies open pages of rebuilds and errors. */
export class DevProxy {
  readonly #options: ProxyOptions;
  readonly #pages = new Set<ServerResponse>();
  #state: State = {};
  #revision = 'none';
  #ready: Promise<unknown> = Promise.resolve();
  #listener?: Listener;

  constructor(options: ProxyOptions) {
    this.#options = options;
  }

  async listen(config: { HOST: string; PORT: number }): Promise<string> {
    this.#listener = await listen((incoming, response) => this.#handle(incoming, response), config);
    return this.#listener.url;
  }

  holdUntil(work: Promise<unknown>): void {
    this.#ready = work;
  }

  publish(state: State): void {
    this.#state = state;
    if (state.revision && !state.failure) this.#revision = state.revision;
    for (const page of this.#pages) this.#notify(page);
  }

  async close(): Promise<void> {
    for (const page of this.#pages) page.end();
    await this.#listener?.close();
  }

  async #handle(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const { clientScript, builtFiles, reports, hostnames } = this.#options;
    const builtType = BUILT_TYPES[extname(incoming.url ?? '')];
    const built = builtType && builtFiles.contentAt(incoming.url ?? '');
    if (incoming.url === '/_dev/client.js') {
      response
        .writeHead(200, { 'Content-Type': 'text/javascript', 'Cache-Control': 'no-store' })
        .end(clientScript);
    } else if (incoming.url === '/_dev/events') {
      this.#pages.add(response.writeHead(200, { 'Content-Type': 'text/event-stream' }));
      response.on('close', () => this.#pages.delete(response));
      this.#notify(response);
    } else if (incoming.url === '/_dev/report') {
      if (isOwnOrigin(incoming, hostnames)) await sendReport(reports, incoming, response);
      else response.writeHead(403).end(NOT_OWN);
    } else if (SOURCE_MAP.test(incoming.url ?? '') && !hasOwnHost(incoming, hostnames)) {
      response.writeHead(403).end(NOT_OWN);
    } else if (built) {
      response.writeHead(200, { ...BUILT_HEADERS, 'Content-Type': builtType }).end(built);
    } else {
      await this.#untilReady();
      if (!response.destroyed) this.#forward(incoming, response);
    }
  }

  /** Another rebuild may be scheduled during the wait, and is then waited for too. */
  async #untilReady(): Promise<void> {
    let awaited: Promise<unknown>;
    do {
      awaited = this.#ready;
      await awaited;
    } while (awaited !== this.#ready);
  }

  #forward(incoming: IncomingMessage, response: ServerResponse): void {
    const { target } = this.#state;
    const failure = this.#failureFor(incoming) ?? 'The host is not running.';
    // The page learns which build it shows from this, and not from a later message.
    response.setHeader('Server-Timing', `revision;desc=${this.#revision}`);
    const respondUnavailable = () => {
      if (response.headersSent) return void response.destroy();
      const isPage = incoming.headers.accept?.includes('text/html');
      response
        .writeHead(503, { 'Content-Type': isPage ? 'text/html' : 'text/plain' })
        .end(isPage ? WAITING_PAGE : failure);
    };
    if (!target) {
      respondUnavailable();
      return;
    }
    const outgoing = request(
      target,
      { path: incoming.url, method: incoming.method, headers: incoming.headers, agent: false },
      (upstream) => {
        upstream
          .on('error', respondUnavailable)
          .pipe(response.writeHead(upstream.statusCode ?? 502, upstream.headers));
      },
    );
    response.on('close', () => outgoing.destroy());
    incoming.pipe(outgoing.on('error', respondUnavailable));
  }

  #notify(page: ServerResponse): void {
    const { chunks = {} } = this.#state;
    const status: Status = {
      revision: this.#revision,
      failure: this.#failureFor(page.req),
      chunks,
    };
    page.write(`data: ${JSON.stringify(status)}\n\n`);
  }

  /** A failure quotes source code. */
  #failureFor(incoming: IncomingMessage): string | undefined {
    const { failure } = this.#state;
    return failure && !isOwnOrigin(incoming, this.#options.hostnames) ? NOT_OWN : failure;
  }
}
