import { column, compose, defineTable, MultiTenant } from '@mortise/db';

const SavedViewTable = defineTable('lists', 'saved_view', {
  list: column.text().indexed(),
  /** Null for a view of the whole tenant. */
  userId: column.text().nullable(),
  name: column.string(100),
  queryString: column.text(),
});

export class SavedView extends compose(SavedViewTable, MultiTenant) {}
