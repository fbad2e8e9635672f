import { Audited, column, compose, defineTable } from '@mortise/db';
import { Target } from '../contracts.ts';

const OverrideTable = defineTable(
  'feature_flags',
  'override',
  {
    flag: column.text(),
    target: column.enum(Target.options),
    targetId: column.text(),
    percentage: column.integer(),
  },
  { global: true, unique: [['flag', 'target', 'targetId']] },
);

export class Override extends compose(OverrideTable, Audited) {}
