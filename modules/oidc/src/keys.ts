import { generateKeyPair, type JsonWebKey } from 'node:crypto';
import { promisify } from 'node:util';
import { type Cache, type Caches, newToken, type Secrets } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { holdLock } from '@mortise/db';
import { SigningKey } from './models/client.ts';

const PURPOSE = 'oidc.key';
/** The newest signs. The others still verify what they signed. */
const KEPT = 3;

export interface Key {
  readonly id: string;
  readonly jwk: JsonWebKey;
  readonly cookieKey: string;
}

export class KeyRing {
  readonly #secrets: Secrets;
  readonly #cache: Cache<Key[]>;

  constructor({ caches, secrets }: { caches: Caches; secrets: Secrets }) {
    this.#secrets = secrets;
    this.#cache = caches.create('oidc.keys', () => this.#load());
  }

  /** Newest first. */
  all(): Promise<Key[]> {
    return this.#cache.get('all');
  }

  async rotate(): Promise<void> {
    await this.#add();
    await SigningKey.query()
      .whereNotIn('id', SigningKey.query().select('id').orderBy('id', 'desc').limit(KEPT))
      .delete();
    await this.#cache.forget();
  }

  async #load(): Promise<Key[]> {
    // Hosts that both find no key take turns.
    await holdLock('oidc.keys', 'oidc');
    const stored = await SigningKey.query().orderBy('id', 'desc');
    const opened = await Promise.all(
      stored.map(async ({ id, sealed }) => ({
        id,
        ...(await this.#secrets.unseal<Omit<Key, 'id'>>(PURPOSE, sealed)),
      })),
    );
    const keys = opened.filter((key): key is Key => 'jwk' in key);
    if (stored.length === 0) return this.#add().then(() => this.#load());
    if (keys.length > 0) return keys;
    throw new Error(
      'The OIDC keys were stored under another MORTISE_SECRET. Put that one back, or rotate the keys.',
    );
  }

  async #add(): Promise<void> {
    const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
    await SigningKey.query().insert({
      sealed: await this.#secrets.seal(PURPOSE, {
        jwk: privateKey.export({ format: 'jwk' }),
        cookieKey: newToken(),
      }),
    });
  }
}

export const Keys = defineContract<KeyRing>('oidc.keys');
