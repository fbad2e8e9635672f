import { Audited, column, compose, defineTable } from '@mortise/db';

const TunedPolicyTable = defineTable(
  'rate_limiting',
  'tuned_policy',
  { key: column.text().unique(), limit: column.integer(), seconds: column.integer() },
  { global: true },
);

export class TunedPolicy extends compose(TunedPolicyTable, Audited) {}
