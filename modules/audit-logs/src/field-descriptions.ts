import type { List, Translator } from '@mortise/core';
import { choiceKeysOf, headingKeyOf } from '@mortise/core/tooling';
import { relationOf } from '@mortise/db/tooling';
import type { EntryRow, FieldDescription } from './entry-reader.ts';

/** Gives each change, in place, the headings that its record's list has for the changed fields. */
export function describeFields(
  entries: readonly EntryRow[],
  lists: readonly List[],
  translator: Translator,
): void {
  const changes = entries.filter(({ kind }) => kind === 'change');
  for (const [entity, ofTable] of Map.groupBy(changes, ({ entity }) => entity)) {
    const described = lists
      .filter(({ model }) => model.table.fullName === entity)
      .flatMap((list) => descriptionsOf(list, translator));
    for (const entry of ofTable) {
      const changed = { ...entry.before, ...entry.after };
      entry.fields = Object.fromEntries(
        described.filter(([field]) => Object.hasOwn(changed, field)),
      );
    }
  }
}

function descriptionsOf(list: List, { t }: Translator): [string, FieldDescription][] {
  return list.columns.map((column) => {
    const { key, type, field = key } = column;
    const relation = relationOf(list.model.table, key);
    const labels = [...choiceKeysOf(list, column)].map(([value, label]) => [value, t(label)]);
    const choices = type === 'enum' ? Object.fromEntries(labels) : undefined;
    return [
      relation?.kind === 'manyToMany' ? relation.idsField : field,
      { label: t(headingKeyOf(list, column)), type, choices },
    ];
  });
}
