import { describeChange } from '../../compiler/rules/describe-change.ts';
import type { TableModel } from '../../models/define-table.ts';
import { relationOf, relationsOf } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import type { Table } from '../../schema/table.ts';
import { requireDatabase } from '../../work/scope.ts';
import { saveChildren } from './children.ts';
import { saveLinks } from './links.ts';

/** The values of a write, with those for relations set apart. */
export interface SplitValues {
  readonly own: Row;
  /** By the relation's name. */
  readonly related: ReadonlyMap<string, unknown>;
}

export function splitValues(table: Table, values: object): SplitValues {
  const related = new Map<string, unknown>();
  if (table.declaredRelations.size === 0) return { own: values as Row, related };
  const own: Row = { ...values };
  for (const [name, relation] of relationsOf(table)) {
    if (relation.kind === 'belongsTo') continue;
    const key = relation.kind === 'manyToMany' ? relation.idsField : name;
    if (own[key] !== undefined) related.set(name, own[key]);
    delete own[key];
  }
  return { own, related };
}

/** Saves the links and children of a record that has just been written. */
export async function saveRelated(
  table: Table,
  record: TableModel,
  related: SplitValues['related'],
): Promise<void> {
  for (const [name, given] of related) {
    const relation = relationOf(table, name);
    if (relation?.kind === 'hasMany') await saveChildren(name, relation, record.id, given);
    if (relation?.kind !== 'manyToMany') continue;
    const { before, after } = await saveLinks(relation, record.id, given);
    const row = Object.fromEntries(
      table.columns.keys().map((key) => [key, Reflect.get(record, key)]),
    );
    const { idsField } = relation;
    await reportLinks(table, { ...row, [idsField]: before }, { ...row, [idsField]: after });
  }
}

/** Links are part of their record's history, so they are reported as a change of it. */
async function reportLinks(table: Table, before: Row, after: Row): Promise<void> {
  if (!table.recordsChanges) return;
  const change = describeChange(table, before, after);
  if (change.changed.length === 0) return;
  for (const listener of requireDatabase().changeListeners) await listener([change]);
}
