import { Audited, column, compose, defineTable } from '@mortise/db';

const globalTable = { global: true };

/** The encrypted secret of an authenticator app, stored once its first code has been accepted. */
export class TotpSecret extends defineTable(
  'users',
  'code_app',
  { userId: column.uuid().unique(), sealedSecret: column.text(), lastStep: column.integer() },
  globalTable,
) {}

export class RecoveryCode extends defineTable(
  'users',
  'recovery_code',
  { userId: column.uuid().indexed(), codeHash: column.text() },
  globalTable,
) {}

const PasskeyTable = defineTable(
  'users',
  'passkey',
  {
    userId: column.uuid().indexed(),
    name: column.string(100),
    credentialId: column.text().unique(),
    hostname: column.text(),
    publicKey: column.text(),
    counter: column.bigint(),
  },
  globalTable,
);
export class Passkey extends compose(PasskeyTable, Audited) {}

/** A WebAuthn challenge. It has a user for a passkey's registration, and none for a sign-in. */
export class Challenge extends defineTable(
  'users',
  'challenge',
  {
    value: column.text().unique(),
    userId: column.uuid().nullable(),
    expiresAt: column.timestamp(),
  },
  globalTable,
) {}

const SsoIdentityTable = defineTable(
  'users',
  'outside_identity',
  { userId: column.uuid().indexed(), issuer: column.text(), subject: column.text() },
  { ...globalTable, unique: [['issuer', 'subject']] },
);
export class SsoIdentity extends compose(SsoIdentityTable, Audited) {}

export async function removeSecondFactors(userId: string): Promise<void> {
  await TotpSecret.query().where({ userId }).delete();
  await RecoveryCode.query().where({ userId }).delete();
  await Passkey.query().where({ userId }).delete();
}
