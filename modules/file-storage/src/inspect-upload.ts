import { DomainError } from '@mortise/core';
import { detectType, matchesPattern } from './detect-type.ts';

/** Enough for a licence before an SVG's root element, or for the first entries of a zip file. */
const SNIFFED_BYTES = 32 * 1024;

export interface UploadRules {
  readonly maxBytes: number;
  readonly freeBytes: number;
  /** Such as `image/*, application/pdf`. Blank allows all. */
  readonly allowedTypes: string;
}

/** Passes a file through, learns its size and type, and fails as soon as it breaks a rule. */
export class InspectedUpload implements AsyncIterable<Uint8Array> {
  size = 0;
  type?: string;
  /** What the stream threw, since a store's client may wrap that error. */
  failure?: unknown;
  readonly #name: string;
  readonly #content: AsyncIterable<Uint8Array>;
  readonly #rules: UploadRules;

  constructor(name: string, content: AsyncIterable<Uint8Array>, rules: UploadRules) {
    this.#name = name;
    this.#content = content;
    this.#rules = rules;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    const head: Uint8Array[] = [];
    try {
      for await (const chunk of this.#content) {
        this.size += chunk.length;
        if (this.size > this.#rules.maxBytes)
          throw new DomainError(413, 'file-storage.errors.tooLarge', {
            values: { megabytes: this.#rules.maxBytes / 1e6 },
          });
        if (this.size > this.#rules.freeBytes) throw quotaError();
        if (!this.type) {
          head.push(chunk);
          if (this.size >= SNIFFED_BYTES) await this.#checkType(head);
        }
        yield chunk;
      }
      if (!this.type) await this.#checkType(head);
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }

  async #checkType(head: Uint8Array[]): Promise<void> {
    // Cut to one length, so that the type does not depend on how the bytes arrived.
    const detected = await detectType(this.#name, Buffer.concat(head).subarray(0, SNIFFED_BYTES));
    const { type } = detected;
    const allowed = this.#rules.allowedTypes
      .toLowerCase()
      .split(/[\s,;]+/)
      .filter(Boolean);
    if (allowed.length > 0 && !allowed.some((pattern) => matchesPattern(detected, pattern))) {
      throw new DomainError(415, 'file-storage.errors.typeRefused', {
        values: { type, allowed: allowed.join(', ') },
      });
    }
    this.type = type;
  }
}

export function quotaError(): DomainError {
  return new DomainError(413, 'file-storage.errors.quota');
}
