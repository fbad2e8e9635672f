import {
  belongsTo,
  column,
  compose,
  currentKnex,
  Database,
  definePolicy,
  defineTable,
  hasMany,
  MultiTenant,
  manyToMany,
  Repository,
  SoftDeletes,
  withTenant,
} from '@mortise/db';
import { withActor } from '@mortise/db/tooling';
import pg from 'pg';
import { afterAll, beforeAll } from 'vitest';
import { databaseWith } from '../support/shop.ts';

const define = (name, relations) =>
  defineTable('board', name, {
    name: column.string().nullable(),
    ownerId: column.text().nullable(),
    level: column.integer().default(0),
    secret: column.integer().nullable(),
    ...relations,
  });

export class Project extends compose(
  define('project', { tasks: hasMany(() => Task) }),
  MultiTenant,
  SoftDeletes,
) {}

export class Task extends compose(
  define('task', {
    project: belongsTo(() => Project).onDelete('cascade'),
    parent: belongsTo(() => Task)
      .nullable()
      .onDelete('setNull'),
    comments: hasMany(() => Comment),
    tags: manyToMany(() => Tag).onDelete('cascade'),
  }),
  MultiTenant,
  SoftDeletes,
) {}

export class Comment extends compose(
  define('comment', { task: belongsTo(() => Task).onDelete('cascade') }),
  MultiTenant,
  SoftDeletes,
) {}

export class Tag extends compose(
  define('tag', { tasks: manyToMany(() => Task, { inverseOf: 'tags' }) }),
  MultiTenant,
) {}

export const MODELS = { project: Project, task: Task, comment: Comment, tag: Tag };

const LOADED = {
  project: { with: ['tasks'] },
  task: { with: ['comments'], labels: ['project', 'parent', 'tags'] },
  comment: { with: ['task'] },
  tag: { labels: ['tasks'] },
};

export const repositoryOf = (table) =>
  new Repository(MODELS[table], {
    ...LOADED[table],
    sortable: ['level', 'secret'],
    searchable: ['name'],
  });

export const knex = () => currentKnex('board');

// A model takes one policy for good, so the tests change what is in these objects.
const policies = { project: {}, task: {}, comment: {}, tag: {} };
for (const [table, model] of Object.entries(MODELS)) definePolicy(model, policies[table]);

export function setPolicies(next) {
  for (const [table, policy] of Object.entries(policies)) {
    for (const option of Object.keys(policy)) delete policy[option];
    Object.assign(policy, next[table]);
  }
}

/** Parents first. `link` is the join table of tasks and tags. */
const SQL_NAMES = {
  project: 'project',
  task: 'task',
  comment: 'comment',
  tag: 'tag',
  link: 'task_tags',
};
const TABLES = Object.keys(SQL_NAMES);

export const idOf = (table, index) =>
  `00000000-0000-7000-8000-00000000${TABLES.indexOf(table)}${String(index).padStart(3, '0')}`;

const renamed = (row, rename) =>
  Object.fromEntries(Object.entries(row).map(([key, value]) => [rename(key), value]));
const toSnakeCase = (key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const toCamelCase = (key) => key.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

/** A database with these models. `load` and `stored` are the superuser's, whom no policy binds. */
export function useDesk(moreModels = []) {
  const desk = {
    as: ({ userId, permissions = [], tenantId = 'a' }, work) =>
      desk.db.run(() =>
        withTenant(tenantId, () =>
          withActor({ userId, can: (name) => permissions.includes(name) }, work),
        ),
      ),

    async load(world) {
      const deletes = TABLES.toReversed().map((table) => `delete from board.${SQL_NAMES[table]}`);
      const inserts = TABLES.map((table) => {
        const rows = (world[table] ?? []).map((row) =>
          renamed({ tenantId: 'a', level: 0, isDeleted: false, ...row }, toSnakeCase),
        );
        const name = `board.${SQL_NAMES[table]}`;
        return `insert into ${name} select * from json_populate_recordset(null::${name}, '${JSON.stringify(rows)}')`;
      });
      await desk.superuser.query([...deletes, ...inserts].join(';'));
    },

    async stored() {
      const lists = TABLES.map(
        (table) =>
          `(select coalesce(json_agg(t order by id), '[]') from board.${SQL_NAMES[table]} t) as ${table}`,
      );
      const { rows } = await desk.superuser.query({
        name: 'stored',
        text: `select ${lists.join(', ')}`,
      });
      return Object.fromEntries(
        TABLES.map((table) => [table, rows[0][table].map((row) => renamed(row, toCamelCase))]),
      );
    },
  };
  beforeAll(async () => {
    desk.server = await databaseWith([...Object.values(MODELS), ...moreModels]);
    desk.db = new Database({ url: desk.server.url, poolSize: 2 });
    desk.superuser = new pg.Client(desk.server.superuserUrl);
    await desk.superuser.connect();
  });
  afterAll(async () => {
    await desk.superuser.end();
    await desk.db.close();
    await desk.server.drop();
  });
  return desk;
}
