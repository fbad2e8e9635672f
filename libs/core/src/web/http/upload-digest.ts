import { createHash, type Hash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import busboy from 'busboy';

const IDLE_MS = 60_000;

export interface UploadSummary {
  readonly digest: string;
  readonly bytes: number;
}

/**
 * Digests a streamed body while someone else reads it. A multipart body counts by its parts, since
 * each attempt has another boundary.
 */
export class UploadDigest {
  readonly #request: IncomingMessage;
  readonly #parts: { label: unknown; hash: Hash }[] = [];
  readonly #sink: Writable;
  readonly #parsed: Promise<unknown>;
  #bytes = 0;

  constructor(request: IncomingMessage) {
    this.#request = request;
    this.#sink = this.#multipartSink() ?? this.#plainSink();
    this.#parsed = finished(this.#sink.on('error', () => {})).catch(() => {});
    // A listener would start the flow before the handler is ready for it.
    const emit = request.emit.bind(request) as (event: string, ...args: unknown[]) => boolean;
    request.emit = ((event: string, ...args: unknown[]) => {
      if (event === 'data') this.#add(args[0] as Buffer);
      return emit(event, ...args);
    }) as IncomingMessage['emit'];
  }

  /** Reads what is left of the body. Undefined if that is more than `maxBytes`. */
  async finish(maxBytes: number): Promise<UploadSummary | undefined> {
    const request = this.#request;
    const limit = this.#bytes + maxBytes;
    if (!request.readableEnded && !request.destroyed) {
      request.unpipe().setTimeout(IDLE_MS);
      for await (const _chunk of request.iterator({ destroyOnReturn: false })) {
        if (this.#bytes > limit) return undefined;
      }
    }
    this.#sink.end();
    await this.#parsed;
    const parts = this.#parts.map(({ label, hash }) => [label, hash.digest('hex')]);
    const digest = createHash('sha256').update(JSON.stringify(parts)).digest('hex');
    return { digest, bytes: this.#bytes };
  }

  #add(chunk: Buffer): void {
    this.#bytes += chunk.length;
    if (!this.#sink.destroyed) this.#sink.write(chunk);
  }

  #newPart(label: unknown): Hash {
    const hash = createHash('sha256');
    this.#parts.push({ label, hash });
    return hash;
  }

  #multipartSink(): Writable | undefined {
    const { headers } = this.#request;
    if (!/^multipart\/form-data;.*boundary=/i.test(headers['content-type'] ?? '')) return undefined;
    try {
      return busboy({ headers, limits: { parts: 1000 } })
        .on('field', (name, value) => this.#newPart(name).update(value))
        .on('file', (name, content, { filename }) => {
          const hash = this.#newPart([name, filename]);
          content.on('data', (chunk) => hash.update(chunk)).on('error', () => {});
        });
    } catch {
      // The handler rejects a header that cannot be parsed.
      return undefined;
    }
  }

  #plainSink(): Writable {
    const hash = this.#newPart('body');
    return new Writable({
      write(chunk, _encoding, done) {
        hash.update(chunk);
        done();
      },
    });
  }
}
