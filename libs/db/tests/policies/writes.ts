import { raw, ref } from '@mortise/db';
import * as fc from 'fast-check';
import {
  changes,
  columns,
  columnsOf,
  filter,
  freeId,
  kind,
  matching,
  newValues,
  record,
  rowSet,
  storedId,
  TABLES,
  where,
} from './arbitraries.ts';
import { knex, MODELS, repositoryOf, Tag, Task } from './desk.ts';
import { Refusal } from './oracle.ts';

const WITH_BIN = ['project', 'task', 'comment'];

const query = (table) => MODELS[table].query();
const byId = (table) => ({ id: storedId(table) });
const idsOf = (table) => fc.uniqueArray(storedId(table), { maxLength: 2 });
const withId = (rows, id) => rows.filter((row) => row.id === id);
const done = () => 'done';

function found(rows, id) {
  if (withId(rows, id).length === 0) throw new Refusal('not_found');
  return withId(rows, id);
}

/** The rows of a bulk write, which it picks through Objection, Knex, an alias or a subquery. */
const picking = () => ({
  filter,
  limit: fc.constantFrom(undefined, undefined, 1, 2),
  form: fc.constantFrom('model', 'knex', 'alias', 'subquery'),
});

function pick({ table, filter, limit, form }, { needsModel = false } = {}) {
  let rows = form === 'knex' && !needsModel ? knex()(`board.${table}`) : query(table);
  if (form === 'alias') rows = rows.alias('t');
  if (form === 'subquery' && !needsModel)
    rows.whereIn('id', where(query(table).select('id'), filter));
  else where(rows, filter);
  return limit ? rows.orderBy('id', 'desc').limit(limit) : rows;
}

function picked(oracle, { table, filter, limit }, deleted) {
  oracle.reads(
    table,
    filter.map(([name]) => name),
  );
  return matching(oracle.visible(table, deleted), filter).toReversed().slice(0, limit);
}

function saveTags(oracle, taskId, tagIds) {
  const isOwn = (link) => link.taskId === taskId;
  oracle.world.link = oracle.world.link.filter(
    (link) => !isOwn(link) || tagIds.includes(link.tagId),
  );
  const kept = oracle.world.link.filter(isOwn).map(({ tagId }) => tagId);
  const added = tagIds.filter((tagId) => !kept.includes(tagId));
  oracle.link(
    added.map((tagId) => ({ taskId, tagId })),
    { isOwnSide: true },
  );
}

/** Keeps and changes the first visible comment, deletes the others, and adds one. */
const commentEdits = { change: record({ name: fc.constant('edited') }), added: columns };

async function editedComments(id, { change, added }) {
  const kept = await query('comment').where({ taskId: id }).orderBy('id').first();
  return [...(kept ? [{ id: kept.id, ...change }] : []), added];
}

function editComments(oracle, id, { change, added }, [kept, ...others]) {
  oracle.delete('comment', others);
  if (kept && oracle.masked('comment', kept).name !== change.name)
    oracle.update('comment', withId(oracle.visible('comment'), kept.id), change);
  oracle.insert('comment', [{ ...added, taskId: id }]);
}

function upsert(oracle, { table, values, merge }) {
  const [stored] = withId(oracle.world[table], values.id);
  const isReadOnly = (name) => oracle.readOnly(table).includes(name);
  if (oracle.setsReadOnly(table, values) || (merge === 'level' && isReadOnly('level')))
    throw new Refusal('forbidden');
  if (!stored) return oracle.insert(table, [values]);
  // The caller learns that the id is taken, as from a plain insert, and nothing else.
  if (!oracle.sees(table, stored.id)) throw new Refusal('duplicate', 'tenant_mismatch');
  if (!oracle.may('update', table, stored)) throw new Refusal('duplicate', 'forbidden');
  const proposed = oracle.newRow(table, values);
  const merged = (merge === 'all' ? Object.keys(values) : [merge]).filter(
    (name) => !isReadOnly(name),
  );
  return oracle.update(
    table,
    [stored],
    Object.fromEntries(merged.map((name) => [name, proposed[name]])),
  );
}

export const WRITES = {
  create: kind(
    TABLES,
    (table) => ({ values: newValues(table) }),
    async ({ table, values }) => columnsOf(await repositoryOf(table).create(values)),
    (oracle, { table, values }) => columnsOf(oracle.insert(table, [values])[0]),
  ),
  createWithRelations: kind(
    ['task'],
    () => ({
      values: newValues('task'),
      tagIds: idsOf('tag'),
      comments: fc.array(columns, { maxLength: 2 }),
    }),
    ({ values, tagIds, comments }) =>
      repositoryOf('task')
        .create({ ...values, tagIds, comments })
        .then(done),
    (oracle, { values, tagIds, comments }) => {
      oracle.insert('task', [values]);
      oracle.insert(
        'comment',
        comments.map((comment) => ({ ...comment, taskId: values.id })),
      );
      saveTags(oracle, values.id, tagIds);
      return done();
    },
  ),
  update: kind(
    TABLES,
    (table) => ({ ...byId(table), values: changes(table) }),
    async ({ table, id, values }) => columnsOf(await repositoryOf(table).update(id, values)),
    (oracle, { table, id, values }) =>
      columnsOf(found(oracle.update(table, withId(oracle.visible(table), id), values), id)[0]),
  ),
  updateTags: kind(
    ['task'],
    () => ({ ...byId('task'), tagIds: idsOf('tag') }),
    ({ id, tagIds }) => repositoryOf('task').update(id, { tagIds }).then(done),
    (oracle, { id, tagIds }) => {
      oracle.update('task', found(oracle.visible('task'), id), {});
      saveTags(oracle, id, tagIds);
      return done();
    },
  ),
  updateInverseLinks: kind(
    ['tag'],
    () => ({ ...byId('tag'), taskIds: idsOf('task') }),
    ({ id, taskIds }) => repositoryOf('tag').update(id, { taskIds }).then(done),
    (oracle, { id, taskIds }) => {
      oracle.update('tag', found(oracle.visible('tag'), id), {});
      const links = oracle
        .visible('link')
        .filter(({ tagId, taskId }) => tagId === id && oracle.sees('task', taskId));
      oracle.delete(
        'link',
        links.filter(({ taskId }) => !taskIds.includes(taskId)),
      );
      const added = taskIds.filter((taskId) => !links.some((link) => link.taskId === taskId));
      oracle.link(added.map((taskId) => ({ taskId, tagId: id })));
      return done();
    },
  ),
  updateChildren: kind(
    ['task'],
    () => ({ ...byId('task'), ...commentEdits }),
    async ({ id, ...edits }) =>
      repositoryOf('task')
        .update(id, { comments: await editedComments(id, edits) })
        .then(done),
    (oracle, { id, ...edits }) => {
      oracle.update('task', found(oracle.visible('task'), id), {});
      editComments(
        oracle,
        id,
        edits,
        oracle.visible('comment').filter(({ taskId }) => taskId === id),
      );
      return done();
    },
  ),
  delete: kind(
    TABLES,
    byId,
    ({ table, id }) =>
      repositoryOf(table)
        .delete(id)
        .then(() => 1),
    (oracle, { table, id }) => oracle.delete(table, found(oracle.visible(table), id)),
  ),
  // Few rows are in the bin, so this takes one that is, if it can see any.
  restore: kind(
    WITH_BIN,
    byId,
    async ({ table, id }) => {
      const deleted = await query(table).onlyDeleted().orderBy('id').first();
      return repositoryOf(table)
        .restore(deleted?.id ?? id)
        .then(() => 1);
    },
    (oracle, { table, id }) => {
      const deleted = oracle.visible(table, 'only');
      return oracle.restore(table, found(deleted, deleted[0]?.id ?? id));
    },
  ),
  bulkInsert: kind(
    TABLES,
    (table) => ({ rows: fc.tuple(newValues(table), newValues(table)) }),
    async ({ table, rows }) => rowSet(await knex()(`board.${table}`).insert(rows, '*')),
    (oracle, { table, rows }) => rowSet(oracle.insert(table, rows)),
  ),
  bulkPatch: kind(
    TABLES,
    (table) => ({ ...picking(), values: changes(table) }),
    async (call) => {
      const rows = pick(call);
      return rowSet(
        await (rows.patch ? rows.patch(call.values) : rows.update(call.values)).returning('*'),
      );
    },
    (oracle, call) => rowSet(oracle.update(call.table, picked(oracle, call), call.values)),
  ),
  increment: kind(
    TABLES,
    picking,
    (call) => pick(call).increment('level', 1),
    (oracle, call) => {
      oracle.reads(call.table, ['level']);
      return oracle.update(call.table, picked(oracle, call), { level: ({ level }) => level + 1 })
        .length;
    },
  ),
  copyField: kind(
    TABLES,
    byId,
    ({ table, id }) =>
      query(table)
        .findById(id)
        .patch({ name: raw('?::text', [ref('secret')]) }),
    (oracle, { table, id }) => {
      oracle.reads(table, ['secret']);
      return oracle.update(table, withId(oracle.visible(table), id), {
        name: ({ secret }) => secret && String(secret),
      }).length;
    },
  ),
  computedReference: kind(
    ['task'],
    () => ({ ...byId('task'), projectId: storedId('project') }),
    ({ id, projectId }) =>
      Task.query()
        .findById(id)
        .patch({ projectId: raw('?::uuid', [projectId]) }),
    (oracle, { id, projectId }) =>
      oracle.update('task', withId(oracle.visible('task'), id), { projectId }).length,
  ),
  returning: kind(
    TABLES,
    (table) => ({ ...byId(table), form: fc.nat(3) }),
    async ({ table, id, form }) => {
      const lists = [
        'secret as value',
        { value: 'secret' },
        knex().raw('to_jsonb(t) -> ? as value', ['secret']),
        knex().raw('to_jsonb(t.*) -> ? as value', ['secret']),
      ];
      const rows = await knex()(`board.${table} as t`)
        .where({ id })
        .update({ id })
        .returning([lists[form]]);
      return rows.map(({ value }) => value);
    },
    (oracle, { table, id, form }) => {
      oracle.reads(table, form < 2 ? ['secret'] : oracle.hidden(table));
      return oracle
        .update(table, withId(oracle.visible(table), id), {})
        .map(({ secret }) => secret);
    },
  ),
  saveInstance: kind(
    TABLES,
    byId,
    async ({ table, id }) => (await query(table).findById(id))?.$query().update(),
    (oracle, { table, id }) =>
      oracle.update(table, withId(oracle.visible(table), id), {}).length || undefined,
  ),
  bulkDelete: kind(
    TABLES,
    picking,
    async (call) => rowSet(await pick(call).delete().returning('*')),
    (oracle, call) => {
      const targets = picked(oracle, call);
      const rows = rowSet(targets.map((row) => oracle.masked(call.table, row)));
      oracle.delete(call.table, targets);
      return rows;
    },
  ),
  hardDelete: kind(
    TABLES,
    picking,
    (call) => pick(call, { needsModel: true }).hardDelete(),
    (oracle, call) => oracle.delete(call.table, picked(oracle, call, 'include'), { hard: true }),
  ),
  bulkRestore: kind(
    WITH_BIN,
    picking,
    (call) => pick(call, { needsModel: true }).restore(),
    (oracle, call) => oracle.restore(call.table, picked(oracle, call, 'only')),
  ),
  upsert: kind(
    TABLES,
    (table) => ({
      values: fc
        .tuple(newValues(table), fc.oneof(storedId(table), freeId(table)))
        .map(([values, id]) => ({ ...values, id })),
      merge: fc.constantFrom('all', 'all', 'level'),
    }),
    async ({ table, values, merge }) => {
      const insert = knex()(`board.${table}`).insert(values, '*').onConflict('id');
      return rowSet(await (merge === 'all' ? insert.merge() : insert.merge([merge])));
    },
    (oracle, call) => rowSet(upsert(oracle, call)),
  ),
  insertOrIgnore: kind(
    TABLES,
    (table) => ({ values: newValues(table), taken: storedId(table) }),
    async ({ table, values, taken }) =>
      rowSet(
        await knex()(`board.${table}`)
          .insert([values, { ...values, id: taken }], '*')
          .onConflict('id')
          .ignore(),
      ),
    (oracle, { table, values, taken }) => {
      const rows = [values, { ...values, id: taken }].filter(
        ({ id }) => withId(oracle.world[table], id).length === 0,
      );
      return rowSet(oracle.insert(table, rows));
    },
  ),
  insertGraph: kind(
    ['task'],
    () => ({ values: newValues('task'), comment: columns, tagIds: idsOf('tag') }),
    ({ values, comment, tagIds }) =>
      Task.query()
        .insertGraph({
          ...values,
          comments: [comment],
          tags: tagIds.map((id) => ({ '#dbRef': id })),
        })
        .then(done),
    (oracle, { values, comment, tagIds }) => {
      oracle.insert('task', [values]);
      oracle.insert('comment', [{ ...comment, taskId: values.id }]);
      oracle.link(tagIds.map((tagId) => ({ taskId: values.id, tagId })));
      return done();
    },
  ),
  upsertGraph: kind(
    ['task'],
    () => ({ ...byId('task'), ...commentEdits }),
    async ({ id, ...edits }) => {
      await repositoryOf('task').get(id);
      return Task.query()
        .upsertGraph({ id, comments: await editedComments(id, edits) })
        .then(done);
    },
    (oracle, { id, ...edits }) => {
      found(oracle.visible('task'), id);
      editComments(
        oracle,
        id,
        edits,
        oracle.visible('comment').filter(({ taskId }) => taskId === id),
      );
      return done();
    },
  ),
  relateLink: kind(
    ['task', 'tag'],
    () => ({ taskId: storedId('task'), tagId: storedId('tag') }),
    ({ table, taskId, tagId }) =>
      (table === 'task'
        ? Task.relatedQuery('tags').for(taskId).relate(tagId)
        : Tag.relatedQuery('tasks').for(tagId).relate(taskId)
      ).then(done),
    (oracle, { taskId, tagId }) => done(oracle.link([{ taskId, tagId }])),
  ),
  unrelateLinks: kind(
    ['task'],
    byId,
    ({ id }) => Task.relatedQuery('tags').for(id).unrelate(),
    (oracle, { id }) =>
      oracle.delete(
        'link',
        oracle
          .visible('link')
          .filter(({ taskId, tagId }) => taskId === id && oracle.sees('tag', tagId)),
      ),
  ),
  relateChild: kind(
    ['task'],
    () => ({ ...byId('task'), commentId: storedId('comment') }),
    ({ id, commentId }) => Task.relatedQuery('comments').for(id).relate(commentId),
    (oracle, { id, commentId }) =>
      oracle.update('comment', withId(oracle.visible('comment'), commentId), { taskId: id }).length,
  ),
  unrelateParent: kind(
    ['task'],
    byId,
    ({ id }) => Task.relatedQuery('parent').for(id).unrelate(),
    (oracle, { id }) =>
      oracle.update('task', withId(oracle.visible('task'), id), { parentId: null }).length,
  ),
  patchRelated: kind(
    ['task'],
    () => ({ ...byId('task'), values: changes('tag') }),
    ({ id, values }) => Task.relatedQuery('tags').for(id).patch(values),
    (oracle, { id, values }) => {
      const tagIds = oracle
        .visible('link')
        .filter(({ taskId }) => taskId === id)
        .map(({ tagId }) => tagId);
      return oracle.update(
        'tag',
        oracle.visible('tag').filter((tag) => tagIds.includes(tag.id)),
        values,
      ).length;
    },
  ),
};
