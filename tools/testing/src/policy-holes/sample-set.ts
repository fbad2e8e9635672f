import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { ConstraintError, savepoint, type TableModel, type TableQuery } from '@mortise/db';
import {
  allowedActions,
  baseModelOf,
  findTable,
  hiddenFieldsOf,
  type Table,
  withoutPolicies,
} from '@mortise/db/tooling';
import { insertSample, type Row, targetOf } from '../samples.ts';
import type { Persona, TestApp } from '../test-app.ts';

/** Every sample text starts with this, so one search finds them all. */
export const SEARCH_TEXT = 'probe';
/** A shorter text could appear in a response by chance. */
const MIN_TEXT_LENGTH = 16;

export interface Sample {
  readonly table: Table;
  readonly id: string;
  /** As it was stored. */
  readonly row: Row;
  /** The values that occur nowhere else, by field. */
  readonly texts: Readonly<Record<string, string>>;
}

/** Something that one caller must not get at. */
export interface Secret {
  readonly sample: Sample;
  /** Whether it is the whole row, and not one field. */
  readonly isRow: boolean;
  /** The strings that give it away in a response. */
  readonly traces: readonly string[];
  /** The end of a sentence about a hole. */
  readonly description: string;
}

/** One committed row of each table, all of which belong to one user. */
export class SampleSet {
  readonly #app: TestApp;
  readonly #owner: { readonly id: string; readonly tenant: string };
  readonly #samples = new Map<string, Sample>();

  constructor(app: TestApp, tenant: string) {
    this.#app = app;
    this.#owner = { id: randomUUID(), tenant };
  }

  get all(): Sample[] {
    return [...this.#samples.values()];
  }

  store(tables: readonly Table[]): Promise<void> {
    return this.#asOwner(async () => {
      for (const table of tables) await this.#insert(table);
    });
  }

  /** Those that have been changed or deleted since they were stored. */
  changed(): Promise<Sample[]> {
    return this.#asOwner(async () => {
      const changed: Sample[] = [];
      for (const sample of this.all) {
        if (!isDeepStrictEqual(await readRow(sample), sample.row)) changed.push(sample);
      }
      return changed;
    });
  }

  remove(): Promise<void> {
    return this.#asOwner(async () => {
      for (const sample of this.all.toReversed()) {
        await savepoint(() => queryFor(sample).hardDelete()).catch((error) => {
          // A request that got through may have added a row that refers to it.
          if (!(error instanceof ConstraintError)) throw error;
        });
      }
      this.#samples.clear();
    });
  }

  /** What the policies keep from this user. */
  secretsFrom(persona: Persona): Promise<Secret[]> {
    return this.#app.runAs(persona, async () => {
      // With the hidden parent of each row that has no policy of its own. Parents were stored first.
      const hidden = new Map<Sample, Sample | undefined>();
      for (const sample of this.all) {
        const { table, id } = sample;
        const parent = table.policy
          ? undefined
          : hidden.keys().find((other) => isChildOf(sample, other));
        if (parent || (await allowedActions(table, [id])).size === 0) hidden.set(sample, parent);
      }
      const readable = this.all.filter((sample) => !hidden.has(sample));
      // A row that the user may read rightly shows the ids that it refers to.
      const knownIds = new Set(readable.flatMap(({ row }) => Object.values(row)).map(String));
      return [
        ...[...hidden].map(([sample, parent]) => hiddenRow(sample, parent, knownIds)),
        ...readable.flatMap(hiddenFieldsIn),
      ];
    });
  }

  async #insert(table: Table, waiting: readonly Table[] = []): Promise<string> {
    const existing = this.#samples.get(table.fullName);
    if (existing) return existing.id;
    const texts = textsFor(table);
    const values: Row = { ...texts };
    const referents = {
      member: () => this.#owner.id,
      row: (other: Table) => this.#insert(other, [...waiting, table]),
    };
    for (const field of table.columns.keys()) {
      const target = targetOf(table, field);
      if (target === 'member') values[field] = this.#owner.id;
      // An optional parent is filled too, since a row without one has nothing to give away.
      else if (target && parentsOf(table).includes(target) && !waiting.includes(target))
        values[field] = await referents.row(target);
    }
    // Two tables may refer to each other.
    const insertedMeanwhile = this.#samples.get(table.fullName);
    if (insertedMeanwhile) return insertedMeanwhile.id;
    const id = await insertSample(table, referents, values);
    const row = (await readRow({ table, id })) as Row;
    this.#samples.set(table.fullName, { table, id, row, texts });
    return id;
  }

  #asOwner<T>(work: () => Promise<T>): Promise<T> {
    return this.#app.runAs(this.#owner, () => withoutPolicies(work));
  }
}

/** The other tables of its module that a table refers to. */
export function parentsOf(table: Table): Table[] {
  return [...table.columns.keys()].flatMap((field) => {
    const target = targetOf(table, field);
    const isParent = typeof target === 'object' && target.schema === table.schema;
    return isParent && target !== findTable(table.fullName) ? target : [];
  });
}

function isChildOf({ table, row }: Sample, other: Sample): boolean {
  return (
    parentsOf(table).includes(other.table) && Object.values(row).map(String).includes(other.id)
  );
}

function textsFor(table: Table): Record<string, string> {
  const texts = [...table.columns].flatMap(([field, { type }]) => {
    const length = type.kind === 'string' ? type.length : type.kind === 'text' ? Infinity : 0;
    if (length < MIN_TEXT_LENGTH || table.managed.has(field) || targetOf(table, field)) return [];
    return [[field, (SEARCH_TEXT + randomUUID().replaceAll('-', '')).slice(0, length)]];
  });
  return Object.fromEntries(texts);
}

function hiddenRow(
  sample: Sample,
  parent: Sample | undefined,
  knownIds: ReadonlySet<string>,
): Secret {
  const { table, id, texts } = sample;
  const isIdSecret = id.length >= MIN_TEXT_LENGTH && !knownIds.has(id);
  const traces = [...Object.values(texts), ...(isIdSecret ? [id] : [])];
  const description = parent
    ? `a row of ${table.fullName} that belongs to a hidden row of ${parent.table.fullName}. ` +
      `Give ${table.name} a policy, such as one that follows its parent`
    : `a row of ${table.fullName} that its policy hides`;
  return { sample, isRow: true, traces, description };
}

function hiddenFieldsIn(sample: Sample): Secret[] {
  return hiddenFieldsOf(sample.table).flatMap((field) => {
    const text = sample.texts[field];
    const description = `the field ${field} of ${sample.table.fullName}, which its policy hides`;
    return text ? { sample, isRow: false, traces: [text], description } : [];
  });
}

async function readRow(sample: Pick<Sample, 'table' | 'id'>): Promise<Row | undefined> {
  const [row] = await queryFor(sample);
  return row && { ...row };
}

function queryFor({ table, id }: Pick<Sample, 'table' | 'id'>): TableQuery<TableModel> {
  return (baseModelOf(table).query() as TableQuery<TableModel>).where({ id });
}
