import { generateKeyPair, type JsonWebKey } from 'node:crypto';
import { promisify } from 'node:util';
import { type Cache, type Caches, newToken, type Secrets } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { holdLock } from '@mortise/db';
import { SigningKey } from './models/client.ts';

const PURPOSE = 'oidc.key';
/** The newest key signs. The older ones still verify what they signed. */
const RETAINED_KEYS = 3;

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
      .whereNotIn('id', SigningKey.query().select('id').orderBy('id', 'desc').limit(RETAINED_KEYS))
      .delete();
    await this.#cache.forget();
  }

  async #load(): Promise<Key[]> {
    // The lock ensures that only one host creates the first key.
    await holdLock('oidc.keys', 'oidc');
    const stored = await SigningKey.query().orderBy('id', 'desc');
    if (stored.length === 0) {
      await this.#add();
      return this.#load();
    }
    const decrypted = await Promise.all(
      stored.map(async ({ id, sealed }) => ({
        id,
        ...(await this.#secrets.unseal<Omit<Key, 'id'>>(PURPOSE, sealed)),
      })),
    );
    const keys = decrypted.filter((key): key is Key => 'jwk' in key);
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
