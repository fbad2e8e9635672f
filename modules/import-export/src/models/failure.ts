import { column, compose, defineTable, MultiTenant } from '@mortise/db';
import type { ImportError } from '../contracts.ts';
import type { Cell } from '../files/cell.ts';

const FailureTable = defineTable(
  'import_export',
  'failure',
  {
    importId: column.reference('import'),
    /** The number of rows before it. */
    position: column.integer(),
    cells: column.json<readonly Cell[]>(),
    errors: column.json<ImportError[]>(),
  },
  { unique: [['importId', 'position']] },
);

/** A row that was not imported. */
export class Failure extends compose(FailureTable, MultiTenant) {}
