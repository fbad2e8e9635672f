import {
  belongsTo,
  column,
  compose,
  currentDatabase,
  defineTable,
  hasMany,
  manyToMany,
  Repository,
  SoftDeletes,
  unitOfWork,
} from '@mortise/db';
import { checkTable } from '@mortise/db/tooling';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  Category,
  Client,
  Comment,
  countQueries,
  Label,
  Project,
  Ticket,
  useHelpdesk,
} from './support/helpdesk.ts';

const { as, asManager, peek } = useHelpdesk();
const tickets = new Repository(Ticket, {
  labels: ['client', 'project', 'labels', 'categories'],
  with: ['comments'],
});
const named = (model, ...names) => model.query().insert(names.map((name) => ({ name })));
const idsOf = (rows) => rows.map(({ id }) => id);
const textsOf = ({ comments }) => comments.map(({ text }) => text);
const UNKNOWN_ID = '01900000-0000-7000-8000-000000000001';

describe('a repository', () => {
  test('saves and loads every kind of relation', () =>
    asManager(async () => {
      const [client] = await named(Client, 'Joinery');
      const [bug, idea] = await named(Label, 'Bug', 'Idea');
      const { id } = await tickets.create({
        clientId: client.id,
        labelIds: [idea.id, bug.id.toUpperCase(), bug.id],
        comments: [{ text: 'First' }, { text: 'Second' }],
      });
      const ticket = await tickets.get(id);
      expect(ticket.client).toEqual({ id: client.id, label: 'Joinery' });
      expect(ticket.project).toBeNull();
      expect(ticket.labelIds).toEqual([idea.id, bug.id]);
      expect(ticket.labels.map(({ label }) => label)).toEqual(['Idea', 'Bug']);
      expect(textsOf(ticket)).toEqual(['First', 'Second']);
      expect(await ticket.$query().update(), 'what was loaded is not saved as columns').toBe(1);
    }));

  test('needs as many queries for 100 rows as for 2', () =>
    asManager(async () => {
      const clients = await named(Client, ...Array.from({ length: 100 }, (_, n) => `Client ${n}`));
      const labelIds = idsOf(await named(Label, 'Bug', 'Idea'));
      for (const client of clients)
        await tickets.create({ clientId: client.id, labelIds, comments: [{ text: 'Hello' }] });
      const forTwo = await countQueries(() => tickets.cursorPage({ pageSize: 2 }));
      const forHundred = await countQueries(() => tickets.cursorPage({ pageSize: 100 }));
      expect(forHundred).toBe(forTwo);
      expect(forHundred).toBeLessThan(10);
    }));

  test('replaces children with as many statements for 200 as for 2', () =>
    asManager(async () => {
      const replace = async (count) => {
        const comments = Array.from({ length: 2 * count }, () => ({ text: 'Old' }));
        const ticket = await tickets.create({ comments });
        const kept = ticket.comments
          .slice(count)
          .map(({ id }, n) => ({ id, text: `Kept ${n}`, extra: [n] }));
        const added = comments.slice(count).map(() => ({ text: 'New' }));
        const queries = await countQueries(() =>
          tickets.update(ticket.id, { comments: [...kept, ...added] }),
        );
        return { queries, ticket: await tickets.get(ticket.id) };
      };
      const few = await replace(2);
      expect(textsOf(few.ticket)).toEqual(['Kept 0', 'Kept 1', 'New', 'New']);
      expect(few.ticket.comments[1].extra).toEqual([1]);
      expect((await replace(200)).queries).toBe(few.queries);
    }));

  test('leaves an unchanged child and an unnamed relation alone', () =>
    asManager(async () => {
      const labelIds = idsOf(await named(Label, 'Bug'));
      const { id, comments } = await tickets.create({ labelIds, comments: [{ text: 'Same' }] });
      const saved = await tickets.update(id, { comments: [{ id: comments[0].id, text: 'Same' }] });
      expect(saved.comments[0].version).toBe(1);
      expect(saved.labelIds).toEqual(labelIds);
      expect((await tickets.update(id, { labelIds: [] })).labels).toEqual([]);
    }));

  test.for([
    [
      'an unknown link',
      { labelIds: [UNKNOWN_ID] },
      { code: 'missing_reference', fields: ['labelIds'] },
    ],
    [
      'a malformed link',
      { labelIds: ['seven'] },
      { code: 'missing_reference', fields: ['labelIds'] },
    ],
    ['links that are no list', { labelIds: null }, { code: 'invalid', fields: ['labelIds'] }],
    ['too many links', { labelIds: Array(1001).fill(UNKNOWN_ID) }, { code: 'invalid' }],
    ['an invalid child', { comments: [{ text: 'x'.repeat(21) }] }, { fields: ['text'] }],
    ['an unknown field of a child', { comments: [{ txt: '' }] }, { fields: ['comments'] }],
    ["another module's unknown id", { clientId: UNKNOWN_ID }, { fields: ['clientId'] }],
  ])('refuses %s, and saves nothing', ([, values, error]) =>
    asManager(async () => {
      const { id } = await tickets.create({ comments: [{ text: 'Kept' }] });
      await expect(tickets.update(id, { subject: 'Changed', ...values })).rejects.toMatchObject(
        error,
      );
      await expect(tickets.create(values)).rejects.toMatchObject(error);
      expect(await tickets.list()).toMatchObject([
        { subject: 'Help', comments: [{ text: 'Kept' }] },
      ]);
    }),
  );

  test("takes neither another record's child nor a stale one", () =>
    asManager(async () => {
      const { id, comments } = await tickets.create({ comments: [{ text: 'Mine' }] });
      const other = await tickets.create({});
      await expect(
        tickets.update(other.id, { comments: [{ id: comments[0].id }] }),
      ).rejects.toMatchObject({
        code: 'missing_reference',
      });
      const stale = { id: comments[0].id, text: 'Late', version: 7 };
      await expect(tickets.update(id, { comments: [stale] })).rejects.toMatchObject({
        code: 'version_conflict',
      });
    }));

  test('reports changed links as a change of their record', async () => {
    const [label] = await asManager(() => named(Label, 'Bug'));
    const { id } = await asManager(() => tickets.create({}));
    const changes = [];
    const stop = await asManager(() => currentDatabase().onChange((each) => changes.push(...each)));
    await asManager(() => tickets.update(id, { labelIds: [label.id] })).finally(stop);
    expect(changes.at(-1)).toMatchObject({
      entityId: id,
      changed: ['labelIds'],
      before: { labelIds: [] },
      after: { labelIds: [label.id] },
    });
  });
});

test("Objection's graphs and related queries work on declared relations", () =>
  asManager(async () => {
    const [category] = await named(Category, 'Billing');
    const { id } = await Project.query().insertGraph(
      {
        name: 'Web',
        tickets: [{ comments: [{ text: 'Deep' }], categories: [{ id: category.id }] }],
      },
      { relate: true },
    );
    const project = await Project.query()
      .findById(id)
      .withGraphJoined('tickets.[comments, categories]');
    expect(project.tickets).toMatchObject([
      { number: 1, comments: [{ text: 'Deep' }], categories: [{ name: 'Billing' }] },
    ]);
    expect(await category.$relatedQuery('tickets').resultSize()).toBe(1);
  }));

describe('deleting', () => {
  test('is restricted by default, also across databases and through links', () =>
    asManager(async () => {
      const [client] = await named(Client, 'Joinery');
      const [label] = await named(Label, 'Bug');
      const { id } = await tickets.create({ clientId: client.id, labelIds: [label.id] });
      await expect(client.$query().delete()).rejects.toMatchObject({
        code: 'in_use',
        message: 'This client is still used by at least one ticket. Change or delete that first.',
      });
      await expect(label.$query().delete()).rejects.toMatchObject({ code: 'in_use' });
      expect(await Client.query().resultSize(), 'the refused delete is undone').toBe(1);

      await tickets.delete(id);
      expect(await client.$query().delete()).toBe(1);
      expect(await label.$query().delete()).toBe(1);
      await expect(
        Client.query().hardDelete(),
        'a row in the bin still refers to it',
      ).rejects.toMatchObject({
        code: 'in_use',
      });
    }));

  test('is restricted by a row that the caller cannot see', async () => {
    const [client] = await asManager(() => named(Client, 'Joinery'));
    await asManager(() => tickets.create({ clientId: client.id }));
    await expect(as('ada', [], () => client.$query().delete())).rejects.toMatchObject({
      code: 'in_use',
    });
  });

  test('sets references to null, in this module and in another', () =>
    asManager(async () => {
      const [reseller] = await named(Client, 'Dealer');
      const [project] = await named(Project, 'Old');
      const { id } = await tickets.create({ resellerId: reseller.id, movedFromId: project.id });
      await reseller.$query().delete();
      await project.$query().hardDelete();
      expect(await tickets.get(id)).toMatchObject({ resellerId: null, movedFromId: null });
    }));

  test('cascades through every level, and a restore undoes just that', () =>
    asManager(async () => {
      const [root] = await named(Project, 'Root');
      const child = await Project.query().insert({ name: 'Child', parentId: root.id });
      const comments = [{ text: 'Early' }, { text: 'Twice', projectId: root.id }];
      const ticket = await tickets.create({ projectId: child.id, comments });
      await Comment.query().where({ text: 'Early' }).delete();

      expect(await Project.query().deleteById(root.id)).toBe(1);
      for (const model of [Project, Ticket, Comment]) expect(await model.query()).toEqual([]);
      await expect(tickets.restore(ticket.id)).rejects.toMatchObject({
        code: 'missing_reference',
        fields: ['projectId'],
      });

      expect(await Project.query().findById(root.id).restore()).toBe(1);
      expect(textsOf(await tickets.get(ticket.id))).toEqual(['Twice']);
    }));

  test('a restore leaves out a child that was deleted by itself just before', () =>
    asManager(async () => {
      vi.useFakeTimers({ toFake: ['Date'] });
      onTestFinished(() => vi.useRealTimers());
      const [project] = await named(Project, 'Web');
      const early = await tickets.create({ projectId: project.id, comments: [{ text: 'Early' }] });
      const late = await tickets.create({ projectId: project.id });
      await tickets.delete(early.id);
      await project.$query().delete();
      await Project.query().restore();
      expect(idsOf(await Ticket.query())).toEqual([late.id]);
      expect(await Comment.query()).toEqual([]);
    }));

  test('for good removes children, those in the bin, and links', async () => {
    await asManager(async () => {
      const [project] = await named(Project, 'Web');
      const labelIds = idsOf(await named(Label, 'Bug'));
      const { id } = await tickets.create({
        projectId: project.id,
        labelIds,
        comments: [{ text: 'Hi' }],
      });
      await tickets.delete(id);
      expect(await Project.query().hardDelete().returning('name')).toMatchObject([{ name: 'Web' }]);
    });
    for (const table of ['ticket', 'comment', 'ticket_labels'])
      expect(await peek(`select id from desk.${table}`), table).toEqual([]);
  });

  test('a linked record hides its links until it is restored', () =>
    asManager(async () => {
      const [billing, sales] = await named(Category, 'Billing', 'Sales');
      const { id } = await tickets.create({ categoryIds: [billing.id] });
      await billing.$query().delete();
      expect((await tickets.update(id, { categoryIds: [sales.id] })).categoryIds).toEqual([
        sales.id,
      ]);
      await Category.query().restore();
      expect((await tickets.get(id)).categoryIds).toEqual([billing.id, sales.id]);
    }));

  test('keeps to its limit and its expected version', () =>
    asManager(async () => {
      const projects = await named(Project, 'A', 'B');
      for (const { id } of projects) await tickets.create({ projectId: id });
      await expect(Project.query().expectVersion(2).hardDelete()).rejects.toMatchObject({
        code: 'version_conflict',
      });
      expect(await Project.query().orderBy('name').limit(1).delete()).toBe(1);
      expect(await tickets.list()).toMatchObject([{ project: { label: 'B' } }]);
    }));

  test('never leaves a reference to a record that another unit deletes at the same time', async () => {
    const clients = await asManager(() => named(Client, ...'abcdefghij'));
    for (const { id } of clients) {
      await Promise.allSettled([
        asManager(() => unitOfWork(() => tickets.create({ clientId: id }))),
        asManager(() => unitOfWork(() => Client.query().deleteById(id))),
      ]);
    }
    const live = idsOf(await asManager(() => Client.query()));
    const referred = await asManager(() => Ticket.query());
    expect(referred.map(({ clientId }) => clientId).toSorted()).toEqual(live.toSorted());
  });
});

describe("another module's entity", () => {
  test("is refused if it is deleted or another tenant's", async () => {
    const [foreign] = await asManager(() => named(Client, 'Foreign'), 'other');
    const [deleted] = await asManager(() => named(Client, 'Deleted'));
    await asManager(() => deleted.$query().delete());
    for (const { id } of [foreign, deleted]) {
      await expect(asManager(() => Ticket.query().insert({ clientId: id }))).rejects.toMatchObject({
        code: 'missing_reference',
      });
    }
  });

  test('shows no label and no choices without its permission', async () => {
    const [client] = await asManager(() => named(Client, 'Joinery'));
    const ticket = await as('ada', [], () => tickets.create({ clientId: client.id }));
    expect(ticket.client).toEqual({ id: client.id, label: null });
    expect(await as('ada', [], () => tickets.choices('client'))).toEqual({
      items: [],
      nextCursor: null,
    });
  });

  test('is offered page by page, in the order of its labels, and searched', () =>
    asManager(async () => {
      await named(Client, 'Zeder', 'Ähre', 'birch');
      await Client.query().insert({ name: 'Oak', email: 'sales@example.com' });
      const labelsOf = ({ items }) => items.map(({ label }) => label);
      const first = await tickets.choices('client', { pageSize: 2 });
      const second = await tickets.choices('client', { pageSize: 2, cursor: first.nextCursor });
      expect(labelsOf(first)).toEqual(['Ähre', 'birch']);
      expect(labelsOf(second)).toEqual(['Oak', 'Zeder']);
      expect(labelsOf(await tickets.choices('client', { search: ' SALES ' }))).toEqual(['Oak']);
      await expect(tickets.choices('reseller')).rejects.toMatchObject({ fields: ['relation'] });
    }));
});

describe('a mistake in a declaration is named', () => {
  const Parent = compose(defineTable('mistakes', 'parent', { name: column.text() }), SoftDeletes);
  test.for([
    ['make it nullable()', { parent: belongsTo(() => Parent).onDelete('setNull') }],
    ['needs SoftDeletes too', { parent: belongsTo(() => Parent).onDelete('cascade') }],
    ['() => Model', { parent: belongsTo(Parent) }],
    ['a model of another module', { client: belongsTo(() => Client) }],
    ['needs a belongsTo in parent', { parents: hasMany(() => Parent) }],
    ['is the inverse of "kids"', { parents: manyToMany(() => Parent, { inverseOf: 'kids' }) }],
    ['names "title"', { parent: belongsTo({ name: 'mistakes.parent', label: 'title' }) }],
  ])('%s', ([message, fields]) => {
    expect(() => checkTable(defineTable('mistakes', 'child', fields).table)).toThrow(message);
  });
});
