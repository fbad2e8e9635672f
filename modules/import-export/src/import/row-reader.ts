import { DomainError } from '@mortise/core';
import { coerce, toProblem } from '@mortise/core/tooling';
import type { z } from 'zod';
import type { ImportError } from '../contracts.ts';
import { type FileRow, isBlank, textOf } from '../files/cell.ts';
import { CellError, CellReader } from './cell-reader.ts';
import { type Existing, ExistingRecords, isUnchanged, referencesOf } from './existing-records.ts';
import { type Field, isNullable, repeatedInputsOf } from './fields.ts';
import type { MappedColumn, Plan } from './plan.ts';
import { ReferenceFinder } from './reference-finder.ts';
import type { Services } from './uses.ts';

/** What a row asks for. */
export interface Change {
  readonly action: 'created' | 'updated' | 'unchanged' | 'failed';
  /** The record to update. */
  readonly id?: string;
  readonly values: Record<string, unknown>;
  readonly errors: ImportError[];
}

/** Turns rows into changes, and writes nothing. */
export class RowReader {
  readonly #services: Services;
  readonly #plan: Plan;
  readonly #cells: CellReader;
  readonly #existing: ExistingRecords;
  readonly #repeatedInputs: readonly string[];
  readonly #finders = new Map<Field, ReferenceFinder>();

  private constructor(services: Services, plan: Plan) {
    this.#services = services;
    this.#plan = plan;
    this.#cells = new CellReader(services.translator);
    this.#existing = new ExistingRecords(services.lists, plan);
    this.#repeatedInputs = repeatedInputsOf(plan.list);
  }

  static async for(services: Services, plan: Plan, rows: readonly FileRow[]): Promise<RowReader> {
    const reader = new RowReader(services, plan);
    for (const { field, index } of plan.mapped) {
      if (!field.relation) continue;
      const finder = new ReferenceFinder(field, field.relation, plan.list.model.table.fullName);
      await finder.load(rows.map(({ cells }) => textOf(cells[index])));
      reader.#finders.set(field, finder);
    }
    return reader;
  }

  /** Reports every cell that cannot be read. It throws if the key cannot be looked up. */
  async read(row: FileRow): Promise<Change> {
    const { access } = this.#services;
    const { list, mapped, key, headings } = this.#plan;
    if (row.cells.length > headings.length)
      throw new DomainError(422, 'import-export.cells.tooMany');
    if (headings.every((heading, index) => textOf(row.cells[index]).trim() === heading))
      throw new DomainError(422, 'import-export.cells.headings');
    const record = await this.#recordOf(row);
    const { create } = list.options;
    if (!record && !(create && access.can(create.permission)))
      throw new DomainError(404, 'import-export.cells.noRecord', { field: key?.field.input });

    const values: Record<string, unknown> = {};
    const errors: ImportError[] = [];
    for (const column of mapped) {
      const { field } = column;
      const schema = record ? field.update : field.create;
      if (!schema || (record && column === key)) continue;
      try {
        const value = await this.#valueOf(row, column, schema, record);
        if (value === undefined) continue;
        if (!record || !isUnchanged(record, field, value)) values[field.input] = value;
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        errors.push(...this.errorsOf(row, error));
      }
    }
    if (errors.length > 0) return { action: 'failed', values, errors };
    if (!record) return { action: 'created', values, errors };
    if (Object.keys(values).length === 0) return { action: 'unchanged', values, errors };
    const all = { ...this.#storedValues(record), ...values };
    return { action: 'updated', id: record.id, values: all, errors };
  }

  /** What the caller may know of an error, by column. */
  errorsOf({ number: row }: FileRow, error: unknown): ImportError[] {
    const { detail, errors = {} } = toProblem(error, this.#services.translator.t);
    const byField = Object.entries(errors).flatMap(([path, messages]) => {
      const [input] = path.split('.');
      const mapped = this.#plan.mapped.find(({ field }) => field.input === input);
      const field = mapped?.field.key ?? (input === '_form' ? undefined : input);
      return messages.map((message) => ({ row, field, column: mapped?.column.name, message }));
    });
    return byField.length > 0 ? byField : [{ row, message: detail }];
  }

  /** What a change has to repeat, because its schema requires the field or would reset it. */
  #storedValues(record: Existing): Record<string, unknown> {
    const entries = this.#repeatedInputs.map((input) => {
      const many = this.#plan.mapped.find(
        ({ field }) => field.input === input && field.relation?.kind === 'manyToMany',
      );
      return [input, many ? referencesOf(record, many.field).map(({ id }) => id) : record[input]];
    });
    return Object.fromEntries(entries);
  }

  async #recordOf(row: FileRow): Promise<Existing | undefined> {
    const { key } = this.#plan;
    if (!key || isBlank(row.cells[key.index])) return undefined;
    const value = await this.#valueOf(row, key, key.field.create ?? key.field.update);
    return this.#existing.find(key.field, typeof value === 'string' ? value.trim() : value);
  }

  async #valueOf(
    { cells }: FileRow,
    { index, field, format }: MappedColumn,
    schema?: z.ZodType,
    record?: Existing,
  ): Promise<unknown> {
    const cell = cells[index] ?? '';
    if (isBlank(cell)) return schema && blankValue(field, schema, !!record);
    const value = this.#cells.read(cell, field, format);
    const finder = this.#finders.get(field);
    if (finder) return finder.find(String(value), referencesOf(record, field));
    if (field.kind === 'timestamp' && schema && (await takes(schema, new Date(String(value)))))
      return new Date(String(value));
    return schema && typeof value === 'string' && field.kind !== 'json'
      ? coerce(schema, value)
      : value;
  }
}

/** Undefined leaves a field to its default, or in an update as it is. */
async function blankValue(field: Field, schema: z.ZodType, isUpdate: boolean): Promise<unknown> {
  if (field.relation?.kind === 'manyToMany') return [];
  if (isNullable(schema)) return null;
  const isText = !field.relation && (field.kind === 'string' || field.kind === 'text');
  return isText && (isUpdate || field.isRequired) && (await takes(schema, '')) ? '' : undefined;
}

async function takes(schema: z.ZodType, value: unknown): Promise<boolean> {
  return (await schema.safeParseAsync(value)).success;
}
