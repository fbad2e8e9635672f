import { join } from 'node:path';
import { createTestDatabase } from '@mortise/testing/database';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { modelOf, moduleOf, packageOf, smallWorkspace } from './small-workspace.ts';

const FILES = {
  'modules/two/src/contracts.ts': `
    import { defineEntity } from '@mortise/core/contracts';
    export const NoteEntity = defineEntity('two.note', { label: 'title' });`,
  'modules/two/src/models/note.ts': modelOf('title: column.string()', 'MultiTenant', 'two'),
  'modules/one/package.json': packageOf('one', { dependencies: { '@acme/two': '*' } }),
  'modules/one/src/models/ticket.ts': `
    import { NoteEntity } from '@acme/two/contracts';
    import { belongsTo, column, compose, definePolicy, defineTable, manyToMany, MultiTenant } from '@mortise/db';
    export class Tag extends compose(defineTable('one', 'tag', { name: column.string() }), MultiTenant) {}
    export class Ticket extends compose(defineTable('one', 'ticket', {
      number: column.sequence(),
      note: belongsTo(NoteEntity).nullable(),
      tags: manyToMany(() => Tag),
    }), MultiTenant) {}
    definePolicy(Ticket, { read: () => false });`,
  'modules/one/src/module.ts': `
    import { asSystem, Repository } from '@mortise/db';
    import { Tag, Ticket } from './models/ticket.ts';
    const seed = async () => {
      const tag = await Tag.query().insert({ name: 'Urgent' });
      await new Repository(Ticket).create({ tagIds: [tag.id] });
    };
    ${moduleOf('one', "seeders: [using({}, () => asSystem('Seed', seed))]")}`,
};

async function emptyDatabase() {
  const database = await createTestDatabase();
  const client = new pg.Client(database.superuserUrl);
  await client.connect();
  onTestFinished(() => client.end().then(() => database.drop()));
  return { url: database.url, query: async (text) => (await client.query(text)).rows };
}

test('the commands cope with relations, sequences and policies', async () => {
  const [first, second] = [await emptyDatabase(), await emptyDatabase()];
  const environment = { DATABASE_URL: first.url };
  const { root, mortise, findings } = smallWorkspace(FILES, environment);
  expect((await mortise('graph')).output).toContain('m_one ==>|"two.note"| m_two');

  await mortise('migration', 'one', 'create tickets');
  await mortise('migration', 'two', 'create notes');
  await mortise('seed');
  await mortise('backup', join(root, 'saved'));
  environment.DATABASE_URL = second.url;
  expect((await mortise('restore', join(root, 'saved'))).status).toBe(0);
  await mortise('seed');
  expect(
    await second.query(
      'select number from one.ticket join one.ticket_tags on ticket_id = ticket.id order by 1',
    ),
  ).toEqual([{ number: 1 }, { number: 2 }]);

  await second.query('drop policy tenant_isolation on one.ticket_tags');
  await second.query('drop policy tenant_isolation on one.ticket_counter');
  expect(await findings()).toMatchObject([
    { code: 'policy-missing', message: expect.stringContaining('one.ticket_counter') },
    { code: 'policy-missing', message: expect.stringContaining('one.ticket_tags') },
  ]);
});

test('a mistake in a relation is reported once, and by mortise migration too', async () => {
  const { mortise, findings } = smallWorkspace({
    'modules/one/src/models/note.ts': modelOf('replies: hasMany(() => Note)'),
  });
  expect(await findings()).toMatchObject([{ code: 'model-invalid' }]);
  await expect(mortise('migration', 'one', 'create notes')).rejects.toThrow('needs a belongsTo');
});
