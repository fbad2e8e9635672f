import {
  acrossTenants,
  applyDeleteRules,
  belongsTo,
  column,
  compose,
  defineTable,
  MultiTenant,
  manyToMany,
  Repository,
  SoftDeletes,
  unitOfWork,
} from '@mortise/db';
import { checkTable } from '@mortise/db/tooling';
import { expect, test } from 'vitest';
import { useDatabase } from './support/shop.ts';

const LONG = 'articlesThatTheReaderOfThisShouldAlsoLookAt';

const Editor = { name: 'shapes.editor', idType: 'text' };
const topicFields = {
  name: column.string(),
  editor: belongsTo(Editor).nullable().onDelete('setNull'),
};
class Topic extends defineTable('shapes', 'topic', topicFields, { global: true }) {}
const ArticleTable = defineTable('shapes', 'knowledge_base_article', {
  title: column.string().default('Untitled'),
  topic: belongsTo(() => Topic)
    .nullable()
    .onDelete('setNull'),
  parent: belongsTo(() => Article)
    .nullable()
    .onDelete('cascade'),
  sources: manyToMany(() => Article).onDelete('cascade'),
  [`${LONG}First`]: manyToMany(() => Article),
  [`${LONG}Later`]: manyToMany(() => Article),
});
class Article extends compose(ArticleTable, MultiTenant, SoftDeletes) {}

const db = useDatabase([Topic, Article]);
const articles = new Repository(Article, { labels: ['sources', `${LONG}First`, `${LONG}Later`] });

test('a model links to itself, several times and under long names', () =>
  db.in('acme', async () => {
    const source = await articles.create({ title: 'Source' });
    const article = await articles.create({
      sourceIds: [source.id],
      [`${LONG}LaterIds`]: [source.id],
    });
    expect(article.sources).toEqual([{ id: source.id, label: 'Source' }]);
    expect(article[`${LONG}First`]).toEqual([]);
    expect(article[`${LONG}Later`]).toHaveLength(1);
    expect((await articles.get(source.id)).sources, 'a link has a direction').toEqual([]);
    const fetched = await Article.query().findById(article.id).withGraphFetched('sources');
    expect(fetched.sources).toMatchObject([{ title: 'Source' }]);
  }));

test('concurrent updates of one list leave the list of one of them', async () => {
  const [article, ...sources] = await db.in('acme', () => Article.query().insert([{}, {}, {}, {}]));
  const [a, b, c] = sources.map(({ id }) => id);
  const save = (sourceIds) =>
    db.in('acme', () => unitOfWork(() => articles.update(article.id, { sourceIds })));
  await Promise.all([save([a, b]), save([b, c])]);
  const { sourceIds } = await db.in('acme', () => articles.get(article.id));
  expect(sourceIds.toSorted()).toBeOneOf([
    [a, b],
    [b, c],
  ]);
});

test('rows that belong to each other in a circle are deleted and restored together', () =>
  db.in('acme', async () => {
    const first = await articles.create({});
    const second = await articles.create({ parentId: first.id });
    await articles.update(first.id, { parentId: second.id });
    await articles.delete(first.id);
    expect(await articles.count()).toBe(0);
    expect(await Article.query().restore()).toBe(2);
    expect(await Article.query().hardDelete()).toBe(2);
  }));

test('a cascade over thousands of rows is restored whole', () =>
  db.in('acme', async () => {
    const root = await articles.create({});
    const children = await Article.query().insert(
      Array.from({ length: 50 }, () => ({ parentId: root.id })),
    );
    await Article.query().insert(children.flatMap(({ id }) => Array(60).fill({ parentId: id })));
    await articles.delete(root.id);
    expect(await articles.count()).toBe(0);
    await articles.restore(root.id);
    expect(await articles.count()).toBe(3051);
  }));

test("deleting a row that all tenants share reaches every tenant's references", async () => {
  const topic = await db.in('acme', () => Topic.query().insert({ name: 'Shared' }));
  const { id } = await db.in('other', () => articles.create({ topicId: topic.id }));
  await db.in('acme', () => topic.$query().delete());
  expect((await db.in('other', () => articles.get(id))).topicId).toBeNull();
});

test('leaving one tenant keeps the references of shared rows, and leaving all clears them', async () => {
  await db.peek(
    `insert into shapes.topic (id, name, editor_id) values (gen_random_uuid(), 'News', 'ada')`,
  );
  const editorIds = async () =>
    (await db.peek('select editor_id from shapes.topic')).map((row) => row.editor_id);
  await db.in('acme', () => applyDeleteRules(Editor, ['ada']));
  expect(await editorIds()).toEqual(['ada']);
  await db.in('acme', () => acrossTenants(() => applyDeleteRules(Editor, ['ada'])));
  expect(await editorIds()).toEqual([null]);
});

test('a model cannot have the name of a join table', () => {
  const Tag = defineTable('clashes', 'tag', { name: column.string() });
  defineTable('clashes', 'post_tags', { note: column.text() });
  const Post = defineTable('clashes', 'post', { tags: manyToMany(() => Tag) });
  expect(() => checkTable(Post.table)).toThrow('needs the table post_tags');
});
