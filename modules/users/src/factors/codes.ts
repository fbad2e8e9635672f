import { randomBytes } from 'node:crypto';
import { type Config, hashToken, InvalidError, type Secrets } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { Secret, TOTP } from 'otpauth';
import { CodeApp, RecoveryCode } from '../models/factors.ts';

const RECOVERY_CODES = 10;
const SET_UP_SECONDS = 900;

/** Codes from an authenticator app, and recovery codes for when it is lost. */
export class CodeService {
  readonly #uses: { secrets: Secrets; config: Config };

  constructor(uses: { secrets: Secrets; config: Config }) {
    this.#uses = uses;
  }

  async isOn(userId: string): Promise<boolean> {
    return !!(await CodeApp.query().findOne({ userId }));
  }

  /** Nothing is stored until `enable`, so a set-up that is abandoned locks nobody out. */
  async begin({
    id,
    email,
  }: {
    id: string;
    email: string;
  }): Promise<{ uri: string; setUp: string }> {
    const { secrets, config } = this.#uses;
    const secret = new Secret({ size: 20 });
    const uri = new TOTP({ issuer: config.appName, label: email, secret }).toString();
    return { uri, setUp: await secrets.seal(`users.set-up ${id}`, secret.base32, SET_UP_SECONDS) };
  }

  /** Returns the recovery codes, which replace any earlier ones. */
  async enable(
    userId: string,
    { setUp, code }: { setUp: string; code: string },
  ): Promise<string[]> {
    const { secrets } = this.#uses;
    const secret = await secrets.unseal<string>(`users.set-up ${userId}`, setUp);
    const lastStep = secret && stepOf(secret, code);
    if (!lastStep) throw new InvalidError('users.errors.wrongCode', { field: 'code' });
    await this.disable(userId);
    await CodeApp.query().insert({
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
      codes.map((each) => ({ userId, codeHash: hashToken(plain(each)) })),
    );
    return codes;
  }

  async disable(userId: string): Promise<void> {
    await CodeApp.query().where({ userId }).delete();
    await RecoveryCode.query().where({ userId }).delete();
  }

  /** Either kind of code works once. */
  async use(userId: string, code: string): Promise<boolean> {
    const app = await CodeApp.query().findOne({ userId });
    const secret =
      app && (await this.#uses.secrets.unseal<string>('users.code-app', app.sealedSecret));
    const step = secret && stepOf(secret, code);
    if (step)
      return (
        (await CodeApp.query()
          .where({ userId })
          .where('lastStep', '<', step)
          .patch({ lastStep: step })) > 0
      );
    return (
      (await RecoveryCode.query()
        .where({ userId, codeHash: hashToken(plain(code)) })
        .delete()) > 0
    );
  }
}

export const Codes = defineContract<CodeService>('users.codes');

function plain(code: string): string {
  return code.replace(/[\s-]/g, '').toLowerCase();
}

function stepOf(secret: string, code: string): number | undefined {
  const [totp, timestamp] = [new TOTP({ secret }), Date.now()];
  const drift = /^\d{6}$/.test(plain(code))
    ? totp.validate({ token: plain(code), timestamp, window: 1 })
    : null;
  return drift === null ? undefined : totp.counter({ timestamp }) + drift;
}
