import { Audited, column, compose, defineTable, MultiTenant } from '@mortise/db';

/** The application's and the users' values belong to the platform. */
const StoredValueTable = defineTable(
  'settings',
  'stored_value',
  {
    key: column.text(),
    /** Empty unless the value is one user's. */
    userId: column.text(),
    value: column.json().nullable(),
    sealed: column.text().nullable().sensitive(),
  },
  { unique: [['userId', 'key']] },
);

export class StoredValue extends compose(StoredValueTable, Audited, MultiTenant) {}
