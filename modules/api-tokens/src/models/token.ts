import { Audited, column, compose, defineTable, MultiTenant } from '@mortise/db';

const TokenTable = defineTable('api_tokens', 'token', {
  name: column.string(100),
  userId: column.text().indexed(),
  tokenHash: column.text().sensitive(),
  permissions: column.json<string[]>(),
  expiresAt: column.timestamp(),
});

export class Token extends compose(TokenTable, Audited, MultiTenant) {}
