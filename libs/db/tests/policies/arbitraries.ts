import { ownedBy } from '@mortise/db';
import * as fc from 'fast-check';
import { idOf } from './desk.ts';
import { RELATIONS, referencesOf } from './oracle.ts';

export const TABLES = Object.keys(RELATIONS);
/** The tenant of each stored row, by its index. Higher indexes are free. */
const TENANTS = ['a', 'a', 'a', 'a', 'b', 'b'];
/** Stands for the caller's id in a generated rule. */
const ME = '$me';

const plain = { noNullPrototype: true };
export const record = (shape, options) => fc.record(shape, { ...plain, ...options });
const some = (shape) => record(shape, { requiredKeys: [] });
const weighted = (...pairs) =>
  fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const sometimes = (arbitrary, weight = 2) =>
  weighted([weight, fc.constant(undefined)], [1, arbitrary]);
const defined = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

const VALUES = {
  name: fc.constantFrom('red', 'green', 'blue'),
  ownerId: fc.constantFrom('ann', 'ann', 'bob', null),
  level: fc.constantFrom(0, 1, 2),
  secret: fc.constantFrom(1, 2, null),
};
const FIELDS = Object.keys(VALUES);
const permission = fc.constantFrom('p', 'q');

export const field = fc.constantFrom(...FIELDS);
export const anyTable = fc.constantFrom(...TABLES);
export const relationOf = (table) => fc.constantFrom(...Object.keys(RELATIONS[table]));
export const storedId = (table) =>
  fc.constantFrom(0, 1, 2, 3, 0, 1, 2, 3, 4).map((index) => idOf(table, index));
export const freeId = (table) =>
  fc.integer({ min: 10, max: 999 }).map((index) => idOf(table, index));

export const caller = record({
  userId: fc.constantFrom('ann', 'ann', 'ann', 'bob', undefined),
  permissions: fc.subarray(['p', 'q']),
  tenantId: fc.constantFrom('a', 'a', 'a', 'a', 'a', 'b'),
});

// Policies

const number = fc.constantFrom(0, 1, 2);
const columnCondition = fc.oneof(
  record({
    ownerId: fc.constantFrom(ME, ME, [ME, null], { not: ME }, { not: [ME, 'bob'] }, { not: null }),
  }),
  record({
    level: fc.oneof(number, fc.subarray([0, 1, 2]), some({ gte: number, lt: number, not: number })),
  }),
  record({
    secret: fc.oneof(
      VALUES.secret,
      record({ gt: number }),
      record({ lte: number }),
      record({ not: number }),
    ),
  }),
);

function condition(table, depth) {
  if (depth === 0) return columnCondition;
  const throughRelation = fc.oneof(
    ...Object.entries(RELATIONS[table]).map(([name, target]) =>
      record({ [name]: condition(target.table, depth - 1) }),
    ),
  );
  const one = fc.oneof(columnCondition, throughRelation);
  return weighted(
    [3, one],
    [1, fc.tuple(one, one).map(([first, second]) => ({ ...first, ...second }))],
    [4, fc.array(weighted([9, one], [1, fc.boolean()]), { maxLength: 3 })],
  );
}

function policy(table) {
  const rule = record({ unless: sometimes(permission, 1), when: condition(table, 2) });
  const fieldRule = fc.oneof(record({ read: permission }), record({ write: permission }));
  const parent = { task: 'project', comment: 'task' }[table];
  return record({
    owner: sometimes(some({ unless: permission }), 3),
    follows: fc.constantFrom(parent, undefined),
    read: sometimes(rule, 1),
    update: sometimes(rule),
    delete: sometimes(rule),
    create: sometimes(rule),
    updateTo: sometimes(rule),
    fields: record({
      name: sometimes(fieldRule, 9),
      ownerId: sometimes(fieldRule, 6),
      level: sometimes(fieldRule, 6),
      secret: sometimes(fieldRule, 1),
      ...(parent && { [`${parent}Id`]: sometimes(record({ write: permission }), 9) }),
    }).map(defined),
  }).map(defined);
}

/** As data, so that a failure prints them. */
export const policySet = record(Object.fromEntries(TABLES.map((table) => [table, policy(table)])));

function withUser(value, userId) {
  if (Array.isArray(value)) return value.map((each) => withUser(each, userId));
  if (value === null || typeof value !== 'object') return value === ME ? userId : value;
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, withUser(each, userId)]),
  );
}

const ruleOf =
  ({ unless, when }) =>
  ({ userId, can }) =>
    (!!unless && can(unless)) || withUser(when, userId);

function ownerRulesByHand(name, { unless }) {
  return {
    read: ruleOf({ unless, when: { [name]: ME } }),
    defaults: ({ userId, can }) => (unless && can(unless) ? {} : { [name]: userId }),
  };
}

function rulesOf(set, ownerRules) {
  const entries = Object.entries(set).map(([table, { owner, follows, fields, ...rules }]) => {
    const functions = Object.entries(rules).map(([action, rule]) => [action, ruleOf(rule)]);
    const ofOwner = owner && ownerRules('ownerId', owner);
    return [table, defined({ ...ofOwner, follows, fields, ...Object.fromEntries(functions) })];
  });
  return Object.fromEntries(entries);
}

export const rulesForMortise = (set) => rulesOf(set, ownedBy);
export const rulesForOracle = (set) => rulesOf(set, ownerRulesByHand);

// Data

const seed = record({
  ...VALUES,
  isDeleted: fc.constantFrom(false, false, false, false, false, true),
  first: fc.nat(3),
  second: fc.nat(7),
});
const seeds = fc.array(seed, { minLength: TENANTS.length, maxLength: TENANTS.length });

export const world = record({
  ...Object.fromEntries(TABLES.map((table) => [table, seeds])),
  link: fc.array(fc.tuple(fc.nat(5), fc.nat(3)), { minLength: 4, maxLength: 10 }),
}).map(toWorld);

function toWorld(given) {
  const built = {};
  const pick = (table, tenantId, index) => {
    const rows = built[table].filter((row) => row.tenantId === tenantId);
    return rows[index % rows.length];
  };
  for (const [depth, table] of TABLES.entries()) {
    const [owner] = referencesOf(table);
    built[table] = given[table].map(({ first, second, isDeleted, ...values }, index) => {
      const tenantId = TENANTS[index];
      const parent = owner && pick(owner.table, tenantId, first);
      const row = {
        id: idOf(table, index),
        tenantId,
        ...values,
        ...(parent && { [owner.via]: parent.id }),
      };
      // A row of its own deletion was deleted before its parent.
      const deletedAt = isDeleted ? `2020-01-0${9 - depth}T00:00:00Z` : parent?.deletedAt;
      return table === 'tag' ? row : { ...row, isDeleted: !!deletedAt, deletedAt };
    });
  }
  for (const [index, task] of built.task.entries()) {
    const { second } = given.task[index];
    const parent = pick('task', task.tenantId, second);
    task.parentId = second < 4 && !parent.isDeleted ? parent.id : null;
  }
  const links = given.link.map(([taskIndex, tagIndex]) => {
    const { id: taskId, tenantId } = built.task[taskIndex];
    const tagId = pick('tag', tenantId, tagIndex).id;
    return [taskId + tagId, { tenantId, taskId, tagId }];
  });
  built.link = [...new Map(links).values()].map((link, index) => ({
    id: idOf('link', index),
    ...link,
  }));
  return built;
}

// The parts of a call

const equality = fc.oneof(...FIELDS.map((name) => fc.tuple(fc.constant(name), VALUES[name])));

/** Alternatives as `[field, value]`. None matches every row. */
export const filter = fc.array(equality, { maxLength: 2 });

export function where(query, alternatives, prefix = '') {
  for (const [name, value] of alternatives) query.orWhere(`${prefix}${name}`, value);
  return query;
}

export const matching = (rows, alternatives) =>
  rows.filter(
    (row) => alternatives.length === 0 || alternatives.some(([name, value]) => row[name] === value),
  );

const references = (table) =>
  Object.fromEntries(referencesOf(table).map(({ table: target, via }) => [via, storedId(target)]));

export const columns = record(
  Object.fromEntries(FIELDS.map((name) => [name, sometimes(VALUES[name], 1)])),
).map(defined);

export function changes(table) {
  const all = Object.entries({ ...VALUES, ...references(table) });
  const one = fc.oneof(...all.map(([name, value]) => fc.tuple(fc.constant(name), value)));
  return fc.array(one, { minLength: 1, maxLength: 2 }).map(Object.fromEntries);
}

export function newValues(table) {
  const { parentId, ...required } = references(table);
  const more = record({
    id: freeId(table),
    ...required,
    ...(parentId && { parentId: sometimes(parentId) }),
  });
  return fc.tuple(columns, more).map(([first, second]) => defined({ ...first, ...second }));
}

/**
 * A kind of call. `run` makes it through Mortise and `expected` on the oracle, each with the values
 * that `parameters` generates for one of the tables.
 */
export function kind(tables, parameters, run, expected) {
  const values = fc.oneof(
    ...tables.map((table) => record({ table: fc.constant(table), ...parameters(table) })),
  );
  return { values, run, expected };
}

const COMPARED = ['id', ...FIELDS, 'projectId', 'parentId', 'taskId', 'tagId'];

export const columnsOf = (row) =>
  row && defined(Object.fromEntries(COMPARED.map((key) => [key, row[key]])));

/** For a list whose order does not matter. */
export const unordered = (items) => items.map((item) => JSON.stringify(item)).sort();

export const rowSet = (rows) => unordered(rows.map(columnsOf));
