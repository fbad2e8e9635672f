import { column, defineTable } from '@mortise/db';

export class Choice extends defineTable(
  'localization',
  'choice',
  { userId: column.text().unique(), language: column.string(35) },
  { global: true },
) {}
