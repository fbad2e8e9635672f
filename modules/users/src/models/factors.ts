import { Audited, column, compose, defineTable } from '@mortise/db';

const shared = { global: true };

/** An authenticator app, once its first code has been accepted. */
export class CodeApp extends defineTable(
  'users',
  'code_app',
  { userId: column.uuid().unique(), sealedSecret: column.text(), lastStep: column.integer() },
  shared,
) {}

export class RecoveryCode extends defineTable(
  'users',
  'recovery_code',
  { userId: column.uuid().indexed(), codeHash: column.text() },
  shared,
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
  shared,
);
export class Passkey extends compose(PasskeyTable, Audited) {}

/** What a passkey has been asked to sign. With a user, it is for adding one. */
export class Challenge extends defineTable(
  'users',
  'challenge',
  {
    value: column.text().unique(),
    userId: column.uuid().nullable(),
    expiresAt: column.timestamp(),
  },
  shared,
) {}

const OutsideIdentityTable = defineTable(
  'users',
  'outside_identity',
  { userId: column.uuid().indexed(), issuer: column.text(), subject: column.text() },
  { ...shared, unique: [['issuer', 'subject']] },
);
export class OutsideIdentity extends compose(OutsideIdentityTable, Audited) {}

export async function removeSecondFactors(userId: string): Promise<void> {
  await CodeApp.query().where({ userId }).delete();
  await RecoveryCode.query().where({ userId }).delete();
  await Passkey.query().where({ userId }).delete();
}
