import { Audited, column, compose, defineTable, MultiTenant } from '@mortise/db';

const ClientTable = defineTable('oidc', 'client', {
  name: column.string(100),
  /** Null for a public client. */
  secretHash: column.text().nullable().sensitive(),
  redirectUris: column.json<string[]>(),
  logoutUris: column.json<string[]>(),
  permissions: column.json<string[]>(),
  actsAlone: column.boolean(),
});
export class Client extends compose(ClientTable, Audited, MultiTenant) {}

/** A session, grant, code or token of oidc-provider. */
export class Artifact extends defineTable(
  'oidc',
  'artifact',
  {
    kind: column.text(),
    idHash: column.text(),
    payload: column.json<Record<string, unknown>>(),
    grantId: column.text().nullable().indexed(),
    uid: column.text().nullable().indexed(),
    consumedAt: column.timestamp().nullable(),
    expiresAt: column.timestamp().nullable().indexed(),
  },
  { global: true, unique: [['kind', 'idHash']] },
) {}

const SigningKeyTable = defineTable(
  'oidc',
  'signing_key',
  { sealed: column.text().sensitive() },
  { global: true },
);
export class SigningKey extends compose(SigningKeyTable, Audited) {}
