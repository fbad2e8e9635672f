import { DbError } from '@mortise/db';
import { findLabels, findTable, isInstalled, relationsOf } from '@mortise/db/tooling';
import type { EntryOut } from './contracts.ts';

/** Gives each change, in place, the labels of the records that its fields refer to. */
export async function addLabels(entries: readonly EntryOut[]): Promise<void> {
  const changes = entries.filter(({ kind }) => kind === 'change');
  for (const [entity, ofTable] of Map.groupBy(changes, ({ entity }) => entity ?? '')) {
    const table = findTable(entity);
    if (!table || !isInstalled(table)) continue;
    for (const relation of relationsOf(table).values()) {
      if (relation.kind === 'hasMany') continue;
      const field = relation.kind === 'belongsTo' ? relation.field : relation.idsField;
      const idsIn = ({ before, after }: EntryOut) =>
        [before?.[field] ?? [], after?.[field] ?? []].flat().map(String);
      const labels = await findLabels(relation.target, ofTable.flatMap(idsIn), {
        deleted: 'include',
      }).catch(unlessUnlabelled);
      if (!labels) continue;
      for (const entry of ofTable) {
        for (const id of idsIn(entry))
          entry.labels = { ...entry.labels, [id]: labels.get(id) ?? null };
      }
    }
  }
}

/** A model needs no label column as long as no repository asks for its labels. */
function unlessUnlabelled(error: unknown): undefined {
  if (error instanceof DbError && error.code === 'invalid_model') return undefined;
  throw error;
}
