import { Audited, column, compose, defineTable, MultiTenant } from '@mortise/db';

/** Values of the application and of users are stored under the `PLATFORM` tenant. */
const StoredValueTable = defineTable(
  'settings',
  'stored_value',
  {
    key: column.text(),
    /** Empty unless the value is one user's. */
    userId: column.text(),
    value: column.json().nullable(),
    /** The encrypted value of a secret setting. */
    sealed: column.text().nullable().sensitive(),
  },
  { unique: [['userId', 'key']] },
);

export class StoredValue extends compose(StoredValueTable, Audited, MultiTenant) {}
