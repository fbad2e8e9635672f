import { hiddenFieldsOf } from '../../compiler/policies/field-rules.ts';
import { requireTableOf, sourceOf } from '../../compiler/rules/references.ts';
import type { EntitySource, Reference } from '../../schema/entity.ts';
import type { Target } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import { requireDatabase } from '../../work/scope.ts';
import { findLabels, labelFieldOf, mayReadLabels } from './labels.ts';

/**
 * For each text, the ids of the records that the caller may read and that it names: as their id,
 * else as their exact label, else as their label in another letter case.
 */
export async function findIdsByLabel(
  target: Target,
  texts: readonly string[],
): Promise<Map<string, string[]>> {
  const found = new Map<string, string[]>();
  if (!mayReadLabels(target)) return found;
  const missing = () => [...new Set(texts)].filter((text) => !found.has(text));
  const add = (records: readonly Reference[], normalize: (text: string) => string) => {
    const byLabel = Map.groupBy(records, ({ label }) => normalize(label ?? ''));
    for (const text of missing()) {
      const ids = byLabel.get(normalize(text))?.map(({ id }) => id);
      if (ids) found.set(text, [...new Set(ids)]);
    }
  };
  const source = sourceOf(target);
  // Where ids are integers, a label such as 12 could be mistaken for another record's id.
  const idsComeLast = !source && requireTableOf(target).options.existing;
  const addIds = async () => {
    for (const id of (await findLabels(target, missing())).keys()) found.set(id, [id]);
  };

  if (!idsComeLast) await addIds();
  const similar = source && (await searchAll(source, missing()));
  add(similar ?? (await withLabels(target, missing(), 'exact')), (text) => text);
  add(similar ?? (await withLabels(target, missing(), 'loose')), (text) =>
    text.trim().toLowerCase(),
  );
  if (idsComeLast) await addIds();
  return found;
}

async function withLabels(
  target: Target,
  texts: readonly string[],
  match: 'exact' | 'loose',
): Promise<Reference[]> {
  const table = requireTableOf(target);
  const field = labelFieldOf(target, table);
  if (texts.length === 0 || hiddenFieldsOf(table).includes(field)) return [];
  const condition =
    match === 'exact'
      ? 'cast(?? as text) = any(?)'
      : 'lower(btrim(cast(?? as text))) = any(array(select lower(unnest(cast(? as text[])))))';
  const rows: Row[] = await requireDatabase()
    .queryOn(table)
    .whereRaw(condition, [`${table.fullName}.${field}`, texts as string[]])
    .select('id', field);
  return rows.map((row) => ({ id: String(row.id), label: String(row[field]) }));
}

/** A source can only search, so this takes a query for each text. */
async function searchAll(source: EntitySource, texts: readonly string[]): Promise<Reference[]> {
  const records: Reference[] = [];
  for (const search of texts) {
    let cursor: string | undefined;
    do {
      const { items, nextCursor } = await source.search({ search, cursor, pageSize: 100 });
      const wanted = search.trim().toLowerCase();
      records.push(...items.filter(({ label }) => label?.trim().toLowerCase() === wanted));
      cursor = nextCursor ?? undefined;
    } while (cursor);
  }
  return records;
}
