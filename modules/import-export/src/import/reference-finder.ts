import type { Reference } from '@mortise/core/contracts';
import { findIdsByLabel } from '@mortise/db/tooling';
import { splitLabels } from '../values/label-list.ts';
import { CellError } from './cell-reader.ts';
import type { Field, Relation } from './fields.ts';

/** Finds the records that one column names, with a few queries for a whole batch of rows. */
export class ReferenceFinder {
  readonly #field: Field;
  readonly #relation: Relation;
  readonly #isOwnTable: boolean;
  #ids = new Map<string, string[]>();

  constructor(field: Field, relation: Relation, tableName: string) {
    this.#field = field;
    this.#relation = relation;
    this.#isOwnTable = relation.target.name === tableName;
  }

  async load(cells: readonly string[]): Promise<void> {
    const labels = cells.flatMap((text) => this.#labelsIn(text));
    const parts = labels.flatMap((label) => this.#commaPartsOf(label));
    this.#ids = await findIdsByLabel(this.#relation.target, [...labels, ...parts]);
  }

  /**
   * The id, or for a `manyToMany` the ids. What the record refers to already stays, even if other
   * records have the same label.
   */
  async find(text: string, current: readonly Reference[]): Promise<string | string[] | undefined> {
    // An earlier row of this batch may be the one that is meant.
    if (this.#isOwnTable) await this.load([text]);
    const isKnown = (label: string) =>
      !!this.#ids.get(label)?.length || current.some((each) => each.label?.trim() === label);
    // People list labels with commas, as the table does. A label that holds one comes first.
    const labels = this.#labelsIn(text).flatMap((label) => {
      const parts = this.#commaPartsOf(label);
      return isKnown(label) || parts.length === 0 ? label : parts;
    });
    const ids = labels.flatMap((wanted) => {
      const kept = current.filter(({ id, label }) => id === wanted || label?.trim() === wanted);
      if (kept.length > 0) return kept.map(({ id }) => id);
      const found = this.#ids.get(wanted) ?? [];
      if (found.length === 1) return found;
      throw new CellError(found.length > 1 ? 'ambiguous' : 'notFound', this.#field, wanted);
    });
    return this.#relation.kind === 'manyToMany' ? [...new Set(ids)] : ids[0];
  }

  #commaPartsOf(label: string): string[] {
    if (this.#relation.kind !== 'manyToMany' || !label.includes(',')) return [];
    return label
      .split(',')
      .map((part) => part.trim())
      .filter(Boolean);
  }

  #labelsIn(text: string): string[] {
    const labels = this.#relation.kind === 'manyToMany' ? splitLabels(text) : [text];
    return labels.map((label) => label.trim()).filter(Boolean);
  }
}
