import { Audited, column, compose, defineTable, MultiTenant } from '@mortise/db';

const OverrideTable = defineTable(
  'email',
  'override',
  { name: column.text(), language: column.string(35), subject: column.text(), body: column.text() },
  { unique: [['name', 'language']] },
);

/** A tenant's or the platform's own version of a template. */
export class Override extends compose(OverrideTable, Audited, MultiTenant) {}
