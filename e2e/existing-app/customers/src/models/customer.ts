import { column, defineTable } from '@mortise/db';

export class Customer extends defineTable(
  'public',
  'customers',
  { name: column.text() },
  { existing: { id: 'integer' }, global: true },
) {}
