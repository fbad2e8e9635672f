import {
  asSystem,
  column,
  currentDatabase,
  currentKnex,
  definePolicy,
  defineTable,
  Repository,
  raw,
  withUser,
} from '@mortise/db';
import { beforeEach, describe, expect, test } from 'vitest';
import { Category, Comment, Ticket, useHelpdesk } from './support/helpdesk.ts';

const { as, asManager } = useHelpdesk();
const tickets = new Repository(Ticket, { searchable: ['subject', 'cost'] });
const asAda = (work, permissions = []) => as('ada', permissions, work);
const subjectsOf = (rows) => rows.map(({ subject }) => subject).sort();
const FORBIDDEN = { code: 'forbidden' };
const NOT_FOUND = { code: 'not_found' };

let open = {};
let closed = {};
let bobs = {};
beforeEach(() =>
  asManager(async () => {
    const comments = [{ text: 'Hello' }];
    open = await tickets.create({ subject: 'Open', agent: 'ada', cost: '12.50', comments });
    closed = await tickets.create({ subject: 'Closed', agent: 'ada', isClosed: true, comments });
    bobs = await tickets.create({ subject: 'Of Bob', agent: 'bob', comments });
  }),
);

test('a hidden row is not found, and a visible one that may not be changed is forbidden', () =>
  asAda(async () => {
    expect(subjectsOf(await tickets.list())).toEqual(['Closed', 'Open']);
    await expect(tickets.get(bobs.id)).rejects.toMatchObject(NOT_FOUND);
    await expect(tickets.update(bobs.id, { subject: 'Mine' })).rejects.toMatchObject(NOT_FOUND);
    await expect(tickets.delete(bobs.id)).rejects.toMatchObject(NOT_FOUND);
    await expect(tickets.update(closed.id, { subject: 'Again' })).rejects.toMatchObject(FORBIDDEN);
    await expect(tickets.delete(closed.id)).rejects.toMatchObject(FORBIDDEN);
  }));

test('a bulk write skips hidden rows, and is refused whole for one that may not be changed', () =>
  asAda(async () => {
    await expect(Ticket.query().patch({ subject: 'All' })).rejects.toMatchObject(FORBIDDEN);
    expect(await Ticket.query().where({ isClosed: false }).patch({ subject: 'Some' })).toBe(1);
    expect(subjectsOf(await asManager(() => Ticket.query()))).toEqual(['Closed', 'Of Bob', 'Some']);
  }));

test("a write can neither create nor leave behind a row that is not the caller's", () =>
  asAda(async () => {
    await expect(tickets.create({ agent: 'bob' })).rejects.toMatchObject(FORBIDDEN);
    await expect(tickets.update(open.id, { agent: 'bob' })).rejects.toMatchObject(FORBIDDEN);
    expect((await tickets.create({ agent: null })).agent).toBe('ada');
    expect(await tickets.count()).toBe(3);
  }));

test('each row says what the caller may do with it', () =>
  asAda(async () => {
    const readOnly = ['cost', 'isUrgent'];
    expect((await tickets.get(open.id)).allowed).toEqual({ update: true, delete: true, readOnly });
    const nowClosed = await tickets.update(open.id, { isClosed: true });
    expect(nowClosed.allowed).toEqual({ update: false, delete: false, readOnly });
  }));

test('children follow their parent', () =>
  asAda(async () => {
    const add = ({ id }) => Comment.query().insert({ ticketId: id, text: 'More' });
    expect(await Comment.query().resultSize()).toBe(2);
    await expect(add(bobs)).rejects.toMatchObject({ code: 'missing_reference' });
    await expect(add(closed)).rejects.toMatchObject(FORBIDDEN);
    const comment = await add(open);
    await expect(comment.$query().patch({ ticketId: bobs.id })).rejects.toMatchObject(FORBIDDEN);
  }));

test('the other side of a link lists no hidden record', async () => {
  const categories = new Repository(Category, { labels: ['tickets'] });
  const { id } = await asManager(() =>
    categories.create({ name: 'All', ticketIds: [open.id, bobs.id] }),
  );
  expect((await asAda(() => categories.get(id))).ticketIds).toEqual([open.id]);
  await asAda(() => categories.update(id, { ticketIds: [] }));
  expect((await asManager(() => categories.get(id))).ticketIds).toEqual([bobs.id]);
});

describe('a hidden field', () => {
  test('reads as null, also in conditions, searches, sums and what a write returns', () =>
    asAda(async () => {
      expect((await tickets.get(open.id)).cost).toBeNull();
      expect(await Ticket.query().where('cost', '>', 1)).toEqual([]);
      expect((await tickets.page({ search: '12.5' })).totalCount).toBe(0);
      expect(await Ticket.query().sum('cost').first()).toMatchObject({ sum: null });
      expect((await tickets.update(open.id, { subject: 'Seen' })).cost).toBeNull();
      expect((await asAda(() => tickets.get(open.id), ['desk.costs'])).cost).toBe('12.50');
    }));

  test('survives a form that sends its null back, and cannot be written or copied', () =>
    asAda(async () => {
      await tickets.update(open.id, { subject: 'Saved', cost: null });
      await expect(tickets.update(open.id, { cost: '1' })).rejects.toMatchObject({
        fields: ['cost'],
      });
      await expect(tickets.update(open.id, { subject: raw('cost::text') })).rejects.toMatchObject(
        FORBIDDEN,
      );
      expect((await asManager(() => tickets.get(open.id))).cost).toBe('12.50');
    }));
});

test('a read-only field may be repeated, and not changed', () =>
  asAda(async () => {
    const denied = { ...FORBIDDEN, fields: ['isUrgent'] };
    expect((await tickets.update(open.id, { subject: 'Same', isUrgent: false })).subject).toBe(
      'Same',
    );
    await expect(tickets.update(open.id, { isUrgent: true })).rejects.toMatchObject(denied);
    await expect(tickets.create({ isUrgent: true })).rejects.toMatchObject(denied);
    const escalated = await asAda(
      () => tickets.update(open.id, { isUrgent: true }),
      ['desk.escalate'],
    );
    expect(escalated.isUrgent).toBe(true);
  }));

test('an anonymous caller sees nothing, not even rows without an owner', async () => {
  await asManager(() => tickets.create({ agent: null }));
  expect(await as(undefined, [], () => tickets.count())).toBe(0);
});

test('asSystem is the one way past a policy, and keeps the tenant', async () => {
  await asManager(() => tickets.create({}), 'other');
  await asAda(async () => {
    expect(subjectsOf(await withUser('bob', () => tickets.list()))).toEqual(['Closed', 'Open']);
    expect(await asSystem('Count for a test', () => tickets.count())).toBe(3);
    await expect(asSystem(' ', () => {})).rejects.toMatchObject({ code: 'reason_missing' });
  });
});

test.for([
  ['knex.raw', () => currentKnex('desk').raw('select * from "desk"."ticket"')],
  ['a bound name', () => currentKnex('desk').raw('select * from ?? where true', ['desk.ticket'])],
  ['a raw condition', () => Category.query().whereRaw('exists (select from DESK.Ticket)')],
  ['Database.query', () => currentDatabase().query('select * from desk.ticket')],
])('raw SQL is refused outside asSystem: %s', ([, run]) =>
  asAda(async () => {
    await expect(async () => await run()).rejects.toThrow('has a record policy');
    expect(await asSystem('Try raw SQL', run)).toBeDefined();
  }),
);

test('raw SQL may name the columns of a query that has the policy', () =>
  asAda(async () => {
    const rows = await Comment.query().whereRaw(`desk.comment.text <> 'desk.ticket'`);
    expect(rows).toHaveLength(2);
  }));

test.for([
  ['has "raed"', { raed: () => true }],
  ['"read" of its policy has no usable value', { read: undefined }],
  ['guards "cots"', { fields: { cots: { read: 'a.b' } } }],
  ['a read or write permission for "name"', { fields: { name: { read: undefined } } }],
])('a policy that would leave rows open by mistake is refused: %s', ([message, policy]) => {
  const model = defineTable('policy_mistakes', 'note', { name: column.text() });
  expect(() => definePolicy(model, policy)).toThrow(message);
});
