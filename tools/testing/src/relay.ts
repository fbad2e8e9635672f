import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

interface Link {
  readonly near: Socket;
  readonly far: Socket;
  isDead: boolean;
}

/** Stands before a server on loopback, and fails as a network does. */
export class Relay {
  /** The server's URL, with the relay's port. */
  url = '';
  readonly #links = new Set<Link>();
  readonly #server = createServer({ allowHalfOpen: true }, (near) => this.#accept(near));
  readonly #port: number;
  #state: 'open' | 'silent' | 'dropping' = 'open';

  private constructor(port: number) {
    this.#port = port;
  }

  static async before(url: string): Promise<Relay> {
    const target = new URL(url);
    const relay = new Relay(Number(target.port));
    await once(relay.#server.listen(0, '127.0.0.1'), 'listening');
    target.port = String((relay.#server.address() as AddressInfo).port);
    relay.url = target.href;
    return relay;
  }

  /** The connections that clients have not closed. */
  get connections(): number {
    return [...this.#links].filter(({ near }) => !near.readableEnded).length;
  }

  /** Swallows everything. A connection that meets this never carries a byte or a goodbye again. */
  silence(): void {
    this.#state = 'silent';
    for (const link of this.#links) link.isDead = true;
  }

  /** Resets every connection, and each new one. */
  drop(): void {
    this.#state = 'dropping';
    for (const { near, far } of this.#links) {
      near.destroy();
      far.destroy();
    }
  }

  /** Lets new connections through. As after a failover, only the server has forgotten the old. */
  restore(): void {
    this.#state = 'open';
    for (const { far, isDead } of this.#links) if (isDead) far.destroy();
  }

  close(): void {
    this.drop();
    this.#server.close();
  }

  #accept(near: Socket): void {
    if (this.#state === 'dropping') return void near.resetAndDestroy();
    const far = connect({ port: this.#port, host: '127.0.0.1', allowHalfOpen: true });
    const link = { near, far, isDead: this.#state === 'silent' };
    this.#links.add(link);
    near.once('close', () => this.#links.delete(link));
    forward(link, near, far);
    forward(link, far, near);
  }
}

function forward(link: Link, from: Socket, to: Socket): void {
  from.setNoDelay().on('data', (chunk) => link.isDead || to.write(chunk));
  from.on('end', () => link.isDead || to.end());
  from.on('error', () => link.isDead || to.destroy());
}
