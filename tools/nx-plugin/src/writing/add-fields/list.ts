import type { List } from '@mortise/core';
import type { Listing } from '@mortise/db/tooling';
import type { Entity } from '../../describe/entity.ts';
import { addedColumnsOf, listingOf } from '../../describe/list-columns.ts';
import { filesOf } from '../entity-files.ts';
import { listColumn } from '../fragments.ts';
import type { HandEdits } from '../hand-edits.ts';

/** Adds the fields to the entity's list, and returns what it then declares, for the migration. */
export function addToList(edits: HandEdits, entity: Entity, list: List): Listing {
  const path = filesOf(entity).list;
  const added = addedColumnsOf(list, entity.fields);
  const code = added.map(listColumn);
  const isEdited = edits.attempt(path, code, (file) => {
    const given = file.property(file.argument(file.call('defineList'), 1), 'columns');
    file.append(file.as(given, 'ObjectExpression', 'plain columns in defineList(…)'), code);
  });
  if (isEdited) return listingOf([...list.columns, ...added]);
  edits.note(`Then run mortise migration ${entity.module} "index the list".`);
  return list.listing;
}
