import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

interface Link {
  readonly client: Socket;
  readonly upstream: Socket;
  isDead: boolean;
}

/** A TCP proxy in front of a server on loopback, which simulates network failures. */
export class Relay {
  /** The server's URL, with the relay's port. */
  url = '';
  readonly #links = new Set<Link>();
  readonly #server = createServer({ allowHalfOpen: true }, (client) => this.#accept(client));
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
    return [...this.#links].filter(({ client }) => !client.readableEnded).length;
  }

  /** Discards all traffic. An affected connection never passes on data or a close again. */
  silence(): void {
    this.#state = 'silent';
    for (const link of this.#links) link.isDead = true;
  }

  /** Resets every connection, and each new one. */
  drop(): void {
    this.#state = 'dropping';
    for (const { client, upstream } of this.#links) {
      client.destroy();
      upstream.destroy();
    }
  }

  /**
   * Lets new connections through. As after a failover, old ones are closed only on the server side.
   */
  restore(): void {
    this.#state = 'open';
    for (const { upstream, isDead } of this.#links) if (isDead) upstream.destroy();
  }

  close(): void {
    this.drop();
    this.#server.close();
  }

  #accept(client: Socket): void {
    if (this.#state === 'dropping') return void client.resetAndDestroy();
    const upstream = connect({ port: this.#port, host: '127.0.0.1', allowHalfOpen: true });
    const link = { client, upstream, isDead: this.#state === 'silent' };
    this.#links.add(link);
    client.once('close', () => this.#links.delete(link));
    forward(link, client, upstream);
    forward(link, upstream, client);
  }
}

function forward(link: Link, from: Socket, to: Socket): void {
  from.setNoDelay().on('data', (chunk) => link.isDead || to.write(chunk));
  from.on('end', () => link.isDead || to.end());
  from.on('error', () => link.isDead || to.destroy());
}
