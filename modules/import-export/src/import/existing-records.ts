import { isDeepStrictEqual } from 'node:util';
import type { Lists } from '@mortise/core';
import type { Reference } from '@mortise/core/contracts';
import { Repository, type TableModel } from '@mortise/db';
import { readNumber } from '../values/numbers.ts';
import type { Field } from './fields.ts';
import type { Plan } from './plan.ts';

export type Existing = Readonly<Record<string, unknown>> & { readonly id: string };

/** Finds the records that rows update, among those that the caller may see. */
export class ExistingRecords {
  readonly #lists: Lists;
  readonly #plan: Plan;
  readonly #repository: Repository<TableModel>;

  constructor(lists: Lists, plan: Plan) {
    const labels = plan.mapped.flatMap(({ field }) => (field.relation ? field.key : []));
    this.#lists = lists;
    this.#plan = plan;
    this.#repository = new Repository(plan.list.model, { labels: labels as never });
  }

  async find(key: Field, given: unknown): Promise<Existing | undefined> {
    const { list } = this.#plan;
    const record = await this.#findBy(key, given);
    if (!record || !list.options.read) return record as Existing | undefined;
    const { items } = await this.#lists.read(list, { filter: { id: record.id }, count: 'none' });
    return items.length > 0 ? (record as unknown as Existing) : undefined;
  }

  async #findBy({ input, create, update }: Field, given: unknown): Promise<TableModel | undefined> {
    if (input === 'id') return this.#repository.find(String(given));
    // The schema may normalize the value, as it does an email address.
    const parsed = await (create ?? update)?.safeParseAsync(given);
    const value = parsed?.success ? parsed.data : given;
    const { table } = this.#plan.list.model;
    const [record] = await this.#repository.list((query) =>
      query.where(`${table.fullName}.${input}`, value as string),
    );
    return record;
  }
}

export function referencesOf(record: Existing | undefined, { key }: Field): Reference[] {
  return [record?.[key] ?? []].flat() as Reference[];
}

export function isUnchanged(record: Existing, field: Field, value: unknown): boolean {
  if (field.relation) {
    const ids = referencesOf(record, field).map(({ id }) => id);
    return isDeepStrictEqual(new Set(ids), new Set([value ?? []].flat()));
  }
  const stored = record[field.input];
  if (stored === undefined) return false;
  if (stored === null || stored === '') return value === null || value === '';
  // A cell of spaces counts as empty.
  if (value === null || value === '') return typeof stored === 'string' && stored.trim() === '';
  if (stored instanceof Date) return stored.getTime() === new Date(value as string).getTime();
  if (/^(integer|bigint|decimal)$/.test(field.kind))
    return readNumber(String(stored), 'point') === String(value);
  return isDeepStrictEqual(stored, value);
}
