import {
  Audited,
  column,
  compose,
  defineMixin,
  defineTable,
  type MixinContext,
  MultiTenant,
  SoftDeletes,
  Versioned,
} from '@mortise/db';

const Withdrawable = defineMixin({
  name: 'Withdrawable',
  columns: { withdrawnAt: column.timestamp().nullable() },
  filter: ({ options, ref, sql }: MixinContext) =>
    options.withWithdrawn ? undefined : sql('?? is null', [ref('withdrawnAt')]),
  onUpdate: ({ options }) => (options.withdraw ? { withdrawnAt: new Date() } : undefined),
});

const BookTable = defineTable(
  'library',
  'book',
  {
    title: column.string(100).unique(),
    price: column.decimal(8, 2),
    genre: column.enum(['novel', 'poetry']).default('novel'),
    isLent: column.boolean().default(false),
    copies: column.integer().default(1),
    isbn: column.bigint().nullable(),
    publishedOn: column.date().nullable(),
    notes: column.text().nullable().sensitive(),
    tags: column.json<string[]>().default([]),
  },
  { indexes: [['genre', 'createdAt']] },
);

export class Book extends compose(
  BookTable,
  Audited,
  SoftDeletes,
  MultiTenant,
  Versioned,
  Withdrawable,
) {}

const LoanTable = defineTable('library', 'loan', {
  bookId: column.reference('book'),
  email: column.string().indexed(),
  lentAt: column.timestamp().defaultNow(),
  orderId: column.uuid().nullable(),
});

export class Loan extends compose(LoanTable, MultiTenant) {}
