import { randomBytes } from 'node:crypto';
import { type Config, hashToken, InvalidError, type Secrets } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { Secret, TOTP } from 'otpauth';
import { RecoveryCode, TotpSecret } from '../models/factors.ts';

const RECOVERY_CODES = 10;
const ENROLLMENT_SECONDS = 900;

/** Two-factor authentication: TOTP codes from an authenticator app, and recovery codes. */
export class TotpService {
  readonly #uses: { secrets: Secrets; config: Config };

  constructor(uses: { secrets: Secrets; config: Config }) {
    this.#uses = uses;
  }

  async isEnabled(userId: string): Promise<boolean> {
    return !!(await TotpSecret.query().findOne({ userId }));
  }

  /** Nothing is stored until `enable`, so an abandoned enrollment locks nobody out. */
  async beginEnrollment({
    id,
    email,
  }: {
    id: string;
    email: string;
  }): Promise<{ uri: string; setUp: string }> {
    const { secrets, config } = this.#uses;
    const secret = new Secret({ size: 20 });
    const uri = new TOTP({ issuer: config.appName, label: email, secret }).toString();
    return {
      uri,
      setUp: await secrets.seal(`users.set-up ${id}`, secret.base32, ENROLLMENT_SECONDS),
    };
  }

  /** Returns the recovery codes, which replace any earlier ones. */
  async enable(
    userId: string,
    { setUp, code }: { setUp: string; code: string },
  ): Promise<string[]> {
    const { secrets } = this.#uses;
    const secret = await secrets.unseal<string>(`users.set-up ${userId}`, setUp);
    const lastStep = secret && timeStepOf(secret, code);
    if (!lastStep) throw new InvalidError('users.errors.wrongCode', { field: 'code' });
    await this.disable(userId);
    await TotpSecret.query().insert({
      userId,
      lastStep,
      sealedSecret: await secrets.seal('users.code-app', secret),
    });
    const codes = Array.from({ length: RECOVERY_CODES }, () =>
      randomBytes(15)
        .toString('hex')
        .replace(/.{5}(?!$)/g, '$&-'),
    );
    await RecoveryCode.query().insert(
      codes.map((each) => ({ userId, codeHash: hashToken(normalizeCode(each)) })),
    );
    return codes;
  }

  async disable(userId: string): Promise<void> {
    await TotpSecret.query().where({ userId }).delete();
    await RecoveryCode.query().where({ userId }).delete();
  }

  /** Accepts a TOTP code or a recovery code, each only once. */
  async consumeCode(userId: string, code: string): Promise<boolean> {
    const stored = await TotpSecret.query().findOne({ userId });
    const secret =
      stored && (await this.#uses.secrets.unseal<string>('users.code-app', stored.sealedSecret));
    const step = secret && timeStepOf(secret, code);
    if (step) {
      const updated = await TotpSecret.query()
        .where({ userId })
        .where('lastStep', '<', step)
        .patch({ lastStep: step });
      return updated > 0;
    }
    const deleted = await RecoveryCode.query()
      .where({ userId, codeHash: hashToken(normalizeCode(code)) })
      .delete();
    return deleted > 0;
  }
}

export const Totp = defineContract<TotpService>('users.totp');

function normalizeCode(code: string): string {
  return code.replace(/[\s-]/g, '').toLowerCase();
}

/** The TOTP time step that the code belongs to, or undefined for a wrong code. */
function timeStepOf(secret: string, code: string): number | undefined {
  const token = normalizeCode(code);
  if (!/^\d{6}$/.test(token)) return undefined;
  const totp = new TOTP({ secret });
  const timestamp = Date.now();
  const drift = totp.validate({ token, timestamp, window: 1 });
  return drift === null ? undefined : totp.counter({ timestamp }) + drift;
}
