import { isDeepStrictEqual } from 'node:util';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import type { Change } from '../../work/change-feed.ts';
import { currentScope } from '../../work/scope.ts';

const MASK = '********';

export function describeChange(table: Table, before: Row | null, after: Row | null): Change {
  const row = (after ?? before) as Row;
  const scope = currentScope();
  return {
    entity: table.fullName,
    entityId: String(row.id),
    action: actionOf(before, after),
    before: before && masked(table, before),
    after: after && masked(table, after),
    changed: Object.keys(row).filter((field) =>
      differ(before?.[field] ?? null, after?.[field] ?? null),
    ),
    tenantId: table.isTenantOwned ? (row.tenantId as string) : null,
    userId: scope.userId ?? null,
  };
}

function differ(a: unknown, b: unknown): boolean {
  return a !== b && (a === null || b === null || !isDeepStrictEqual(a, b));
}

function actionOf(before: Row | null, after: Row | null): Change['action'] {
  if (!before) return 'created';
  if (!after || (after.isDeleted && !before.isDeleted)) return 'deleted';
  return before.isDeleted && !after.isDeleted ? 'restored' : 'updated';
}

function masked(table: Table, row: Row): Row {
  const shown = { ...row };
  for (const [field, { sensitive }] of table.columns)
    if (sensitive && shown[field] !== null) shown[field] = MASK;
  return shown;
}
