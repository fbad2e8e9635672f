import { hkdfSync, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jwtDecrypt } from 'jose/jwt/decrypt';
import { EncryptJWT } from 'jose/jwt/encrypt';
import type { HostConfig } from '../../kernel/config/config.ts';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { Logger } from '../logging/logger.ts';

/** Encrypts with `MORTISE_SECRET`, so that a value can be neither read nor forged without it. */
export interface Secrets {
  /** Encrypts a JSON value into a URL-safe string that only `unseal` with the same purpose opens. */
  seal(purpose: string, value: unknown, expiresInSeconds?: number): Promise<string>;
  /** Decrypts a value. Returns `undefined` if it has expired, or has another purpose or secret. */
  unseal<Value>(purpose: string, sealed: string): Promise<Value | undefined>;
}

/** Injects authenticated encryption with the app's secret. Every app has it. */
export const Secrets = defineContract<Secrets>('core.secrets');

type SecretsConfig = Pick<HostConfig, 'MORTISE_SECRET' | 'MORTISE_DATA_DIR' | 'DATABASE_URL'>;

export function createSecrets(config: SecretsConfig, logger: Logger): Secrets {
  let secret = config.MORTISE_SECRET;
  const keyFor = (purpose: string) => {
    secret ??= secretOnDisk(config, logger);
    return new Uint8Array(hkdfSync('sha256', secret, '', purpose, 32));
  };
  return {
    seal(purpose, value, expiresInSeconds) {
      const token = new EncryptJWT({ value }).setProtectedHeader({ alg: 'dir', enc: 'A256GCM' });
      if (expiresInSeconds) token.setExpirationTime(`${expiresInSeconds}s`);
      return token.encrypt(keyFor(purpose));
    },
    unseal: (purpose, sealed) =>
      jwtDecrypt(sealed, keyFor(purpose), { keyManagementAlgorithms: ['dir'] }).then(
        ({ payload }) => payload.value as never,
        () => undefined,
      ),
  };
}

function secretOnDisk({ MORTISE_DATA_DIR, DATABASE_URL }: SecretsConfig, logger: Logger): string {
  const file = join(MORTISE_DATA_DIR, 'secret');
  if (DATABASE_URL)
    logger.warn(
      `MORTISE_SECRET is not set, so ${file} is used instead. Every host needs the same one.`,
    );
  if (!existsSync(file)) {
    mkdirSync(MORTISE_DATA_DIR, { recursive: true });
    writeFileSync(file, randomBytes(32).toString('base64url'), { mode: 0o600, flag: 'wx' });
  }
  return readFileSync(file, 'utf8').trim();
}
