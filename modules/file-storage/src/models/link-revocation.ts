import { column, defineTable } from '@mortise/db';

/** Revokes the links that a user has created so far, in one tenant or in all. */
export class LinkRevocation extends defineTable(
  'file_storage',
  'link_revocation',
  { userId: column.text().indexed(), onlyTenantId: column.text().nullable() },
  { global: true },
) {}
