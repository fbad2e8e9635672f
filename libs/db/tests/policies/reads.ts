import { raw, ref } from '@mortise/db';
import * as fc from 'fast-check';
import {
  anyTable,
  columnsOf,
  field,
  filter,
  kind,
  matching,
  relationOf,
  rowSet,
  storedId,
  TABLES,
  unordered,
  where,
} from './arbitraries.ts';
import { knex, MODELS, repositoryOf } from './desk.ts';
import { RELATIONS, Refusal } from './oracle.ts';

const query = (table) => MODELS[table].query();
const ids = (rows) => rows.map(({ id }) => id).sort();
const filtered = () => ({ filter });
const withRelation = (table) => ({ relation: relationOf(table) });
const withOther = () => ({ other: anyTable, field });
const matches = (oracle, { table, filter }) => rowSet(matching(oracle.view(table), filter));
const asList = (related) => [related ?? []].flat();

const graphOf = (rows, relation) =>
  unordered(rows.map((row) => [columnsOf(row), rowSet(asList(row[relation]))]));
const expectedGraph = (oracle, { table, relation }) =>
  graphOf(
    oracle.view(table).map((row) => ({ ...row, [relation]: oracle.related(table, row, relation) })),
    relation,
  );

/** A row with all that its repository loads. */
function loadedParts(table, row) {
  const { allowed, project, parent, tags, tasks, task, comments } = row;
  const related = {
    project: () => rowSet(tasks),
    task: () => [project, parent, unordered(tags), rowSet(comments)],
    comment: () => rowSet(asList(task)),
    tag: () => unordered(tasks),
  };
  return [
    columnsOf(row),
    allowed.update,
    allowed.delete,
    allowed.readOnly.toSorted(),
    related[table](),
  ];
}

function reference(oracle, table, id) {
  const row = oracle.view(table, 'include').find((each) => each.id === id);
  const isReadable = row && !oracle.hidden(table).includes('name');
  return id && { id, label: isReadable ? (row.name ?? '') : null };
}

function expectedLoaded(oracle, table, stored) {
  const row = oracle.masked(table, stored);
  const related = (name, candidates) => oracle.related(table, row, name, candidates);
  const more = {
    project: () => ({ tasks: related('tasks') }),
    task: () => ({
      project: reference(oracle, 'project', row.projectId),
      parent: reference(oracle, 'task', row.parentId),
      tags: related('tags', oracle.rows('tag')).map(({ id }) => reference(oracle, 'tag', id)),
      comments: related('comments'),
    }),
    comment: () => ({ task: related('task') }),
    tag: () => ({ tasks: related('tasks').map(({ id }) => reference(oracle, 'task', id)) }),
  };
  const allowed = {
    update: oracle.may('update', table, stored),
    delete: oracle.may('delete', table, stored),
    readOnly: oracle.readOnly(table),
  };
  return loadedParts(table, { ...row, ...more[table](), allowed });
}

async function allPages(read, cursor = undefined) {
  const { items, nextCursor } = await read({ cursor, pageSize: 2 });
  return nextCursor ? [...items, ...(await allPages(read, nextCursor))] : items;
}

function joined(left, right, type, isPair) {
  const pairs = left.flatMap((a) =>
    right.filter((b) => type === 'cross' || isPair(a, b)).map((b) => [a, b]),
  );
  const unmatched = (rows, side) => rows.filter((row) => !pairs.some((pair) => pair[side] === row));
  if (/left|full/.test(type)) pairs.push(...unmatched(left, 0).map((a) => [a, undefined]));
  if (/right|full/.test(type)) pairs.push(...unmatched(right, 1).map((b) => [undefined, b]));
  return unordered(pairs.map(([a, b]) => [a?.id, a?.secret, b?.id, b?.secret]));
}

const joinedColumns = (a, b) => [
  `${a}.id as a`,
  `${a}.secret as b`,
  `${b}.id as c`,
  `${b}.secret as d`,
];
const joinedRows = (rows) => unordered(rows.map(({ a, b, c, d }) => [a, b, c, d]));
const areEqual = (name) => (a, b) => a[name] !== null && a[name] === b[name];

const RAW_SQL = {
  plain: (name) => knex().raw(`select * from ${name}`),
  quoted: (name) => knex().raw(`select * from "${name.replace('.', '" . "')}"`),
  upperCase: (name) => knex().raw(`DELETE FROM ${name.toUpperCase()}`),
  comment: (name) => knex().raw(`select * from ${name.replace('.', './* the table */')}`),
  afterComment: (name) => knex().raw(`select * from -- the user's rows\n${name}`),
  binding: (name) => knex().raw('select * from ??', [name]),
  twoBindings: (name) => knex().raw('select * from ??.??', name.split('.')),
  namedBinding: (name) => knex().raw('select * from :name:', { name }),
  aliasBinding: (name) => knex().raw('select * from ??', [{ t: name }]),
  listBinding: (name) => knex().raw('select * from ??', [[name]]),
  nestedRaw: (name) => knex().raw('select * from ?', [knex().raw('??', [name])]),
  knexRef: (name) => knex().raw('select * from ?', [knex().ref(name)]),
  knexRefWithSchema: (name) =>
    knex().raw('select * from ?', [knex().ref(name.slice('board.'.length)).withSchema('board')]),
  objectionRef: (name) => query('tag').select(raw('(select count(*) from ?)', [ref(name)])),
  whereRaw: (name) => query('tag').whereRaw(`exists (select from ${name})`),
  joinRaw: (name) => query('tag').joinRaw('cross join ?? as t', [name]),
  fromRaw: (name) => knex().select().fromRaw(`${name} t`),
  orderByRaw: (name) => query('tag').orderByRaw(`(select count(*) from ${name})`),
  withRaw: (name) =>
    knex()
      .with('t', knex().raw(`delete from ${name} returning id`))
      .from('t'),
};

export const READS = {
  find: kind(
    TABLES,
    (table) => ({ id: storedId(table) }),
    async ({ table, id }) => {
      const row = await repositoryOf(table).find(id);
      return row && loadedParts(table, row);
    },
    (oracle, { table, id }) => {
      const row = oracle.visible(table).find((each) => each.id === id);
      return row && expectedLoaded(oracle, table, row);
    },
  ),
  list: kind(
    TABLES,
    () => ({}),
    async ({ table }) =>
      unordered((await repositoryOf(table).list()).map((row) => loadedParts(table, row))),
    (oracle, { table }) =>
      unordered(oracle.visible(table).map((row) => expectedLoaded(oracle, table, row))),
  ),
  bin: kind(
    ['project', 'task', 'comment'],
    () => ({ deleted: fc.constantFrom('only', 'include') }),
    async ({ table, deleted }) =>
      unordered(
        (await repositoryOf(table).page({ deleted })).items.map((row) => loadedParts(table, row)),
      ),
    (oracle, { table, deleted }) =>
      unordered(oracle.visible(table, deleted).map((row) => expectedLoaded(oracle, table, row))),
  ),
  count: kind(
    TABLES,
    filtered,
    ({ table, filter }) => repositoryOf(table).count((rows) => where(rows, filter)),
    (oracle, values) => matches(oracle, values).length,
  ),
  search: kind(
    TABLES,
    () => ({ search: fc.constantFrom('re', 'blue', 'e') }),
    async ({ table, search }) =>
      (await repositoryOf(table).page({ search, pageSize: 1 })).totalCount,
    (oracle, { table, search }) =>
      oracle.view(table).filter(({ name }) => name?.includes(search)).length,
  ),
  cursor: kind(
    TABLES,
    () => ({ sort: fc.constantFrom('level', 'secret') }),
    async ({ table, sort }) =>
      (await allPages((page) => repositoryOf(table).cursorPage({ ...page, sort }))).map(columnsOf),
    (oracle, { table, sort }) =>
      oracle
        .view(table)
        .toSorted((a, b) => (a[sort] ?? 9) - (b[sort] ?? 9))
        .map(columnsOf),
  ),
  choices: kind(
    ['task'],
    () => ({
      relation: fc.constantFrom('project', 'parent', 'tags'),
      search: fc.constantFrom(undefined, 're'),
    }),
    async ({ relation, search }) =>
      unordered(
        await allPages((page) => repositoryOf('task').choices(relation, { ...page, search })),
      ),
    (oracle, { relation, search }) => {
      const { table } = RELATIONS.task[relation];
      const rows = oracle.view(table).filter(({ name }) => !search || name?.includes(search));
      return unordered(rows.map(({ id }) => reference(oracle, table, id)));
    },
  ),
  orWhere: kind(
    TABLES,
    filtered,
    async ({ table, filter }) => rowSet(await where(query(table), filter)),
    matches,
  ),
  alias: kind(
    TABLES,
    filtered,
    async ({ table, filter }) =>
      rowSet(await where(query(table).alias('myRows'), filter, 'myRows.')),
    matches,
  ),
  lock: kind(
    TABLES,
    filtered,
    async ({ table, filter }) => rowSet(await where(query(table), filter).forUpdate()),
    matches,
  ),
  knex: kind(
    TABLES,
    () => ({ filter, form: fc.nat(4) }),
    async ({ table, filter, form }) => {
      const forms = [
        () => knex()(`board.${table}`),
        () => knex()({ t: `board.${table}` }),
        () => knex().withSchema('board').from(`${table} as t`),
        () => knex().from(knex().raw('?? as ??', [`board.${table}`, 't'])),
        () => knex().from(knex().ref(table).withSchema('board')),
      ];
      return rowSet(await where(forms[form](), filter));
    },
    matches,
  ),
  links: kind(
    ['task'],
    () => ({}),
    async () => rowSet(await knex()('board.task_tags')),
    (oracle) => rowSet(oracle.view('link')),
  ),
  aggregate: kind(
    TABLES,
    () => ({ field }),
    async ({ table, field }) => {
      const groups = await query(table)
        .select(`${field} as key`)
        .count('* as size')
        .max('secret as top')
        .groupBy(field);
      return unordered(groups.map(({ key, size, top }) => [key, Number(size), top]));
    },
    (oracle, { table, field }) =>
      unordered(
        [...Map.groupBy(oracle.view(table), (row) => row[field])].map(([key, rows]) => [
          key,
          rows.length,
          Math.max(...rows.map(({ secret }) => secret)) || null,
        ]),
      ),
  ),
  join: kind(
    TABLES,
    () => ({
      ...withOther(),
      type: fc.constantFrom('inner', 'left', 'right', 'fullOuter', 'cross', 'using'),
      hasAlias: fc.boolean(),
    }),
    async ({ table, other, field, type, hasAlias }) => {
      const own = `board.${table}`;
      const name = hasAlias || other === table ? 'o' : `board.${other}`;
      const source = name === 'o' ? `board.${other} as o` : name;
      const rows = query(table).select(joinedColumns(own, name));
      if (type === 'cross') rows.crossJoin(source);
      else if (type === 'using') rows.join(source, (on) => on.using(field));
      else rows[`${type}Join`](source, `${own}.${field}`, `${name}.${field}`);
      return joinedRows(await rows);
    },
    (oracle, { table, other, field, type }) =>
      joined(oracle.view(table), oracle.view(other), type, areEqual(field)),
  ),
  joinRelated: kind(
    TABLES,
    (table) => ({ ...withRelation(table), type: fc.constantFrom('inner', 'left') }),
    async ({ table, relation, type }) => {
      const rows = query(table).alias('own').select(joinedColumns('own', relation));
      const found = await rows[`${type}JoinRelated`](relation);
      // A left join through a join table has a row for each link whose other end is hidden.
      return [
        ...new Set(
          joinedRows(found.filter(({ a, c }) => c || !found.some((row) => row.a === a && row.c))),
        ),
      ];
    },
    (oracle, { table, relation, type }) =>
      joined(
        oracle.view(table),
        oracle.view(RELATIONS[table][relation].table),
        type,
        (a, b) => oracle.related(table, a, relation, [b]).length > 0,
      ),
  ),
  whereIn: kind(
    TABLES,
    withOther,
    async ({ table, other, field }) =>
      ids(await query(table).whereIn(field, query(other).select(field))),
    (oracle, { table, other, field }) =>
      ids(oracle.view(table).filter((a) => oracle.view(other).some((b) => areEqual(field)(a, b)))),
  ),
  whereNotExists: kind(
    TABLES,
    withRelation,
    async ({ table, relation }) =>
      ids(await query(table).whereNotExists(MODELS[table].relatedQuery(relation))),
    (oracle, { table, relation }) =>
      ids(oracle.view(table).filter((row) => oracle.related(table, row, relation).length === 0)),
  ),
  relatedCount: kind(
    TABLES,
    withRelation,
    async ({ table, relation }) => {
      const rows = await query(table).select(
        'id',
        MODELS[table].relatedQuery(relation).count().as('size'),
      );
      return unordered(rows.map(({ id, size }) => [id, Number(size)]));
    },
    (oracle, { table, relation }) =>
      unordered(
        oracle.view(table).map((row) => [row.id, oracle.related(table, row, relation).length]),
      ),
  ),
  subquery: kind(
    TABLES,
    filtered,
    async ({ table, filter }) =>
      rowSet(await where(knex().from(knex()(`board.${table}`).as('t')), filter)),
    matches,
  ),
  cte: kind(
    TABLES,
    filtered,
    async ({ table, filter }) =>
      rowSet(await where(query(table).with('t', query(table)).from('t'), filter)),
    matches,
  ),
  union: kind(
    TABLES,
    withOther,
    async ({ table, other }) =>
      rowSet(
        await query(table).select('id', 'secret').unionAll(query(other).select('id', 'secret')),
      ),
    (oracle, { table, other }) =>
      rowSet(
        [...oracle.view(table), ...oracle.view(other)].map(({ id, secret }) => ({ id, secret })),
      ),
  ),
  withGraphFetched: kind(
    TABLES,
    withRelation,
    async ({ table, relation }) => graphOf(await query(table).withGraphFetched(relation), relation),
    expectedGraph,
  ),
  withGraphJoined: kind(
    TABLES,
    withRelation,
    async ({ table, relation }) => graphOf(await query(table).withGraphJoined(relation), relation),
    expectedGraph,
  ),
  $relatedQuery: kind(
    TABLES,
    withRelation,
    async ({ table, relation }) => {
      const rows = await query(table);
      for (const row of rows) row[relation] = await row.$relatedQuery(relation);
      return graphOf(rows, relation);
    },
    expectedGraph,
  ),
  queryAsBinding: kind(
    TABLES,
    filtered,
    async ({ table, filter }) => {
      const { rows } = await knex().raw('select id from ? as t', [
        where(knex()(`board.${table}`), filter),
      ]);
      return ids(rows);
    },
    (oracle, { table, filter }) => ids(matching(oracle.view(table), filter)),
  ),
  rawSql: kind(
    [...TABLES, 'task_tags'],
    () => ({ form: fc.constantFrom(...Object.keys(RAW_SQL)) }),
    ({ table, form }) => RAW_SQL[form](`board.${table}`),
    () => {
      throw new Refusal('unsupported_query');
    },
  ),
};
