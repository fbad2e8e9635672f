import { hash } from 'node:crypto';
import {
  Audited,
  column,
  compose,
  defineTable,
  MultiTenant,
  SoftDeletes,
  Versioned,
} from '@mortise/db';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { snakeCase } from '../src/schema/naming.ts';
import { introspect } from '../src/tooling/migrations/introspect.ts';
import { withPlainKnex } from '../src/tooling/migrations/plain-connection.ts';
import {
  byHand,
  generate,
  migrator,
  peek,
  plan,
  useMigrationFolders,
  work,
  write,
} from './support/migrating.ts';

useMigrationFolders();

const ids = [1, 2, 3].map((n) => `00000000-0000-4000-8000-00000000000${n}`);
/** Too long for an index, since it does not compress. */
const LONG = Array.from({ length: 100 }, (_, n) => hash('sha256', String(n), 'base64url')).join('');

/** Each kind of column, with values that it holds. */
const kinds = [
  [() => column.string(20).default(`a'b?\\ \`\${x}\`\n`), ['1', 'word', 'x'.repeat(20)]],
  [() => column.string(30), ['1', '2', 'x'.repeat(30)]],
  [() => column.text(), ['a', 'c', LONG]],
  [() => column.integer().default(-1), ['0', '1', '-2147483648']],
  [() => column.bigint().default('5'), ['0', '1', '-9223372036854775808']],
  [() => column.decimal(8, 3).default('1.5'), ['0', '0.001', '-99999.999']],
  [() => column.decimal(24, 4), ['0', '0.0001', '99999999999999999999']],
  [() => column.boolean().default(false), ['true', 'false']],
  [() => column.enum(['a', "b'?"]).default('a'), ['a', "b'?"]],
  [() => column.enum(['a', 'c']), ['a', 'c']],
  [() => column.enum(['c', "b'?", 'a']), ['a', 'c', "b'?"]],
  [() => column.date().default('2020-01-01'), ['2020-01-01', '2024-02-29', '0001-01-01']],
  [
    () => column.timestamp().defaultNow(),
    ['2020-01-01Z', '2020-01-01 00:00:00.001Z', '2024-06-01Z'],
  ],
  [() => column.uuid(), [ids[0], ids[1], ids[2].replace('4000', '4abc')]],
  [() => column.json().default({ a: ['?'] }), ['1', '"a"', '{"a": [null]}']],
  [() => column.reference('user'), ids],
];
const FIELDS = ['order', 'dueOn', 'due', 'on', `a${'VeryLong'.repeat(6)}`];

const kind = fc.nat(kinds.length - 1);
const modifiers = fc.subarray(['nullable', 'indexed', 'unique']);
const mixins = fc.subarray([Audited, SoftDeletes, Versioned]);
const table = fc.record({
  fields: fc.dictionary(fc.constantFrom(...FIELDS), fc.record({ kind, modifiers }), { minKeys: 2 }),
  mixins,
  pair: fc.constantFrom('indexes', 'unique', 'none'),
});
const schema = fc.record({
  tenant: fc.boolean(),
  userName: fc.constant('user'),
  tables: fc.record({ user: table, line_item: table }),
});

const tableName = fc.constantFrom('user', 'line_item');
const withTable = (model, name, change) => ({
  ...model,
  tables: {
    ...model.tables,
    ...(model.tables[name] && { [name]: { ...model.tables[name], ...change(model.tables[name]) } }),
  },
});
const withField = (model, name, position, change) =>
  withTable(model, name, ({ fields }) => {
    const key = Object.keys(fields)[position % Object.keys(fields).length];
    return { fields: { ...fields, [key]: { ...fields[key], ...change } } };
  });

/** Each is a function from one schema to the next. Few are taken at once, so that many are safe. */
const edit = fc.oneof(
  fc.tuple(tableName, fc.nat(), kind).map(
    ([name, at, kind]) =>
      (model) =>
        withField(model, name, at, { kind }),
  ),
  fc.tuple(tableName, fc.nat(), modifiers).map(
    ([name, at, modifiers]) =>
      (model) =>
        withField(model, name, at, { modifiers }),
  ),
  fc.tuple(tableName, kind, modifiers).map(
    ([name, kind, modifiers]) =>
      (model) =>
        withTable(model, name, ({ fields }) => ({
          fields: { ...fields, added: { kind, modifiers } },
        })),
  ),
  fc.tuple(tableName, table).map(
    ([name, next]) =>
      (model) =>
        withTable(model, name, () => ({ mixins: next.mixins, pair: next.pair })),
  ),
  fc.tuple(tableName, table).map(
    ([name, next]) =>
      (model) =>
        withTable(model, name, () => next),
  ),
  fc.constant((model) => ({ ...model, tenant: !model.tenant })),
  fc.constant((model) => ({ ...model, userName: 'person' })),
  fc.constant((model) => ({ ...model, tables: { user: model.tables.user } })),
);

function modelsOf(module, { tenant, tables, userName }) {
  return Object.entries(tables).map(([name, { fields, mixins, pair }]) => {
    const columns = Object.entries(fields).map(([key, { kind, modifiers }]) => {
      const [create, values] = kinds[kind];
      const plain = values === ids ? column.reference(userName) : create();
      return [key, modifiers.reduce((current, modifier) => current[modifier](), plain)];
    });
    const options = { [pair]: [columns.slice(0, 2).map(([key]) => key)] };
    const defined = defineTable(
      module,
      name === 'user' ? userName : name,
      Object.fromEntries(columns),
      options,
    );
    return compose(defined, ...mixins, ...(tenant ? [MultiTenant] : []));
  });
}

/** Tries rows with repeats, nulls and extremes, and keeps those that the table accepts. */
async function fill(module, { tenant, tables }, picks) {
  const inserts = [];
  let next = 0;
  for (const [name, { fields }] of Object.entries(tables)) {
    for (let attempt = 0; attempt < 12; attempt++) {
      const id = ids[attempt % 3];
      const row = { id, ...(tenant && { tenant_id: 'north' }) };
      for (const [key, { kind }] of Object.entries(fields)) {
        const choices = [...kinds[kind][1], null];
        row[snakeCase(key)] = choices[picks[next++] % choices.length];
      }
      const columns = Object.keys(row).map((key) => `"${key}"`);
      const values = Object.values(row).map((value) =>
        value === null ? 'null' : `$v$${value}$v$`,
      );
      inserts.push(`begin insert into ${module}."${name}" (${columns}) values (${values});
        exception when integrity_constraint_violation or program_limit_exceeded then null; end;`);
    }
  }
  await peek(`do $all$ begin ${inserts.join('\n')} end $all$`);
}

/** A value's text, in a form that is the same for each type that can hold it. */
function plain(text) {
  const bare = text?.replace(/^"(.*)"$/s, '$1');
  if (/^(true|false)$/.test(bare)) return Number(bare === 'true').toString();
  if (/^-?\d+\.\d+$/.test(bare)) return bare.replace(/\.?0+$/, '');
  if (!/^\d{4}-\d\d-\d\d/.test(bare)) return bare;
  return bare.replace('T', ' ').replace('+00:00', '+00').replace(' 00:00:00+00', '');
}

async function contentOf(module, { tables, userName }, wanted) {
  const content = {};
  for (const name of Object.keys(tables)) {
    const columns = Object.keys(wanted.tables[name].fields).map(
      (key) => `"${snakeCase(key)}"::text`,
    );
    const rows = await peek(
      `select id, ${columns} from ${module}."${name === 'user' ? userName : name}" order by id`,
    );
    content[name] = rows.map((row) => Object.values(row).map(plain));
  }
  return content;
}

test('on tables with rows, references and views, each change keeps the data or was marked', async () => {
  await peek(
    `do $$ begin execute format('alter database %I set timezone = ''UTC''', current_database()); end $$`,
  );
  const outcomes = { preservedRows: 0, marked: 0 };
  let run = 0;
  const changes = fc.array(edit, { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(
    schema,
    changes,
    fc.array(fc.nat(), { minLength: 120, maxLength: 120 }),
    fc.boolean(),
    async (first, edits, picks, concurrently) => {
      const module = `random${run++}`;
      const second = edits.reduce((model, change) => change(model), first);
      const shape = () => withPlainKnex(work.server.url, (knex) => introspect(knex, module));
      await generate(module, modelsOf(module, first));
      const viewed = snakeCase(Object.keys(first.tables.user.fields)[0]);
      write(
        module,
        byHand(
          `create view ${module}.seen as select id, "${viewed}" from ${module}.user`,
          `drop view ${module}.seen`,
        ),
      );
      await migrator(module).up();
      await fill(module, first, picks);
      const shapeBefore = await shape();
      const before = await contentOf(module, first, first);
      const lastMigration = (await migrator(module).status())[0].applied.at(-1);

      const renames = second.userName === 'user' ? [] : [`user=${second.userName}`];
      const planned = await plan(module, modelsOf(module, second), { renames, concurrently });
      for (const code of [planned.source, planned.indexSource]) if (code) write(module, code);
      if (planned.risks.length === 0) {
        await migrator(module).up();
        expect(await contentOf(module, second, first)).toEqual(before);
        if (before.user.length > 0) outcomes.preservedRows++;
        await peek(`truncate ${module}."${second.userName}" cascade; truncate ${module}.line_item`);
      } else {
        outcomes.marked++;
        expect(`${planned.source}${planned.indexSource}`).toMatch(/\/\/ (CHECK|DESTRUCTIVE): /);
        // A view needs steps by hand. Every other marked change has to work on empty tables.
        if (planned.risks.some(({ message }) => message.includes('the view'))) return;
        await peek(`truncate ${module}.user, ${module}.line_item`);
        await migrator(module).up();
      }

      expect((await plan(module, modelsOf(module, second))).source).toBeUndefined();
      await migrator(module).down(module, lastMigration);
      expect(await shape()).toEqual(shapeBefore);
      await migrator(module).down(module, 'base');
      expect((await shape()).size).toBe(0);
    },
  );
  await fc.assert(property, {
    seed: 11,
    numRuns: Number(process.env.PROPERTY_RUNS ?? 30),
    endOnFailure: true,
  });
  expect(outcomes.preservedRows).toBeGreaterThan(3);
  expect(outcomes.marked).toBeGreaterThan(3);
}, 1_200_000);
