import { randomUUID } from 'node:crypto';
import { type IncomingMessage, request, type ServerResponse } from 'node:http';
import { type Listener, listen } from '@mortise/core/tooling';
import { CLIENT_SCRIPT, WAITING_PAGE } from './dev-client.ts';

interface State {
  /** The host's URL, unless it is down. */
  readonly target?: string;
  readonly failure?: string;
}

/** Holds the app's port while the host restarts, and notifies open pages of rebuilds and errors. */
export class DevProxy {
  readonly #pages = new Set<ServerResponse>();
  #state: State = {};
  #revision = randomUUID();
  #ready: Promise<unknown> = Promise.resolve();
  #listener?: Listener;

  async listen(config: { HOST: string; PORT: number }): Promise<string> {
    this.#listener = await listen((incoming, response) => this.#handle(incoming, response), config);
    return this.#listener.url;
  }

  holdUntil(work: Promise<unknown>): void {
    this.#ready = work;
  }

  publish(state: State): void {
    this.#state = state;
    if (!state.failure) this.#revision = randomUUID();
    for (const page of this.#pages) this.#notify(page);
  }

  async close(): Promise<void> {
    for (const page of this.#pages) page.end();
    await this.#listener?.close();
  }

  async #handle(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    if (incoming.url === '/_dev/client.js') {
      response
        .writeHead(200, { 'Content-Type': 'text/javascript', 'Cache-Control': 'no-store' })
        .end(CLIENT_SCRIPT);
    } else if (incoming.url === '/_dev/events') {
      this.#pages.add(response.writeHead(200, { 'Content-Type': 'text/event-stream' }));
      response.on('close', () => this.#pages.delete(response));
      this.#notify(response);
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
    const { target, failure = 'The host is not running.' } = this.#state;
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
    page.write(
      `data: ${JSON.stringify({ revision: this.#revision, failure: this.#state.failure })}\n\n`,
    );
  }
}
