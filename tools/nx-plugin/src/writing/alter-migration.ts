import { join } from 'node:path';
import type { LoadedModule } from '@mortise/core/tooling';
import { type Column, column, type Declaration, defineTable } from '@mortise/db';
import {
  type Listing,
  planMigration,
  schemaOf,
  startScratchPostgres,
  type Table,
} from '@mortise/db/tooling';
import type { Entity, EntityField } from '../describe/entity.ts';
import { declarationsOf, modelOf } from './migration.ts';

interface Addition {
  readonly fields: readonly EntityField[];
  /** What the table's lists declare with them. */
  readonly listings: readonly Listing[];
}

/**
 * The migration that adds fields to a table with rows, and creates the `missing` entities. It is
 * planned as `mortise migration` would, on a throwaway database.
 */
export async function alterMigration(
  module: LoadedModule,
  table: Table,
  addition: Addition,
  missing: readonly Entity[],
): Promise<string | undefined> {
  const { fields } = addition;
  if (fields.every(({ type }) => type === 'files')) return undefined;
  const current = [...new Set(module.tables.map((each) => each.table))].filter(
    ({ schema }) => schema === schemaOf(module.name),
  );
  const scratch = await startScratchPostgres();
  const directory = join(module.directory ?? '', 'migrations');
  const plan = (tables: readonly Table[]) =>
    planMigration({ module: module.name, directory, tables, scratchUrl: scratch.url });
  try {
    if ((await plan(current)).source) {
      throw new Error(
        `The models of ${module.name} differ from its migrations. Run mortise migration ${module.name} "<what changed>" first.`,
      );
    }
    const { source = '' } = await plan([
      ...missing.map((entity) => modelOf(entity).table),
      ...current.map((each) => (each === table ? withFields(table, addition) : each)),
    ]);
    const sequences = fields.filter(({ type }) => type === 'sequence');
    return sequences.reduce((code, { name }) => withNumbering(code, table, name), source);
  } finally {
    await scratch.stop();
  }
}

function withFields(table: Table, { fields, listings }: Addition): Table {
  const own: Record<string, Column | Declaration> = {};
  for (const [name, definition] of table.columns) {
    const isMixedIn = table.managed.has(name) && !definition.isSequence;
    if (name !== 'id' && !isMixedIn) own[name] = Object.assign(column.text(), { definition });
  }
  for (const [name, definition] of table.declaredRelations) {
    if (definition.kind === 'belongsTo') delete own[`${name}Id`];
    // The other side of these knows only the original table, and they add nothing to the schema.
    if (definition.kind === 'hasMany' || ('inverseOf' in definition && definition.inverseOf))
      continue;
    own[name] = { '~declares': definition };
  }
  const all = { ...own, ...declarationsOf(fields) };
  const extended = defineTable(
    table.schema,
    table.name,
    all as Record<string, Column>,
    table.options,
  ).table;
  for (const mixin of table.mixins) extended.addMixin(mixin);
  if (table.policy) extended.setPolicy(table.policy);
  extended.listings.push(...listings);
  return extended;
}

/** Numbers the rows that are there, deleted ones too, before the column becomes required. */
function withNumbering(source: string, table: Table, field: string): string {
  const name = field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const target = `"${table.schema}"."${table.name}"`;
  const partition = table.isTenantOwned ? 'partition by tenant_id ' : '';
  const alter = `.alterTable('${table.name}', (table) => {\n    table.integer('${name}')`;
  const backfill = `;
  });
  await knex.raw(\`
    update ${target} as existing set "${name}" = numbered.position
    from (select id, row_number() over (${partition}order by id) as position from ${target}) as numbered
    where numbered.id = existing.id
  \`);
  await knex.raw(\`alter table ${target} alter column "${name}" set not null\`);`;
  return source
    .replace(`${alter}.notNullable();\n  });`, () => alter + backfill)
    .replace(new RegExp(`^ *// CHECK: ${table.name}\\.${name} .*\\n`, 'gm'), '');
}
