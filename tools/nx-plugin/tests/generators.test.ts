import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FsTree } from 'nx/src/generators/tree';
import { expect, test } from 'vitest';
import { entityNames } from '../src/describe/entity.ts';
import { parseFields } from '../src/describe/fields.ts';
import { listColumnsOf } from '../src/describe/list-columns.ts';
import generateEndpoint from '../src/generators/endpoint.ts';
import generateEntity from '../src/generators/entity.ts';
import generateField from '../src/generators/field.ts';
import generateModule from '../src/generators/module.ts';
import removeModule from '../src/generators/remove-module.ts';

const newTree = () => new FsTree(join(import.meta.dirname, '../../..'), false);

test('a field list may have any case, spaces and aliases', () => {
  expect(
    parseFields(
      ' Due On : DATE? , unit_price:Decimal(8, 3):index,state:enum(a, b),parent:ref?,title,',
    ),
  ).toMatchObject([
    { name: 'dueOn', type: 'date', optional: true, label: 'Due on' },
    { name: 'unitPrice', args: ['8', '3'], modifiers: ['indexed'] },
    { name: 'state', args: ['a', 'b'] },
    { name: 'parent', key: 'parentId', type: 'reference', args: ['parent'] },
    { name: 'title', type: 'string' },
  ]);
});

test('a relation has a key for its ids, and a default may hold any punctuation', () => {
  expect(
    parseFields('statuses:many,ownerId:user?:set-null,ask:string:default(Who: you, or me?)'),
  ).toMatchObject([
    { name: 'statuses', key: 'statusIds', args: ['statuses'] },
    { name: 'owner', key: 'ownerId', onDelete: 'setNull' },
    { name: 'ask', optional: false, default: 'Who: you, or me?' },
  ]);
});

test('a name that clashes with a reserved word or an import is replaced', () => {
  expect(entityNames('events', 'events', { isFirst: true })).toMatchObject({
    Model: 'EventModel',
    Contract: 'EventsContract',
    many: 'entries',
  });
  expect(entityNames('classes', 'classes', { isFirst: true })).toMatchObject({
    one: 'item',
    Model: 'Class',
  });
  expect(entityNames('news', 'news', { isFirst: true })).toMatchObject({
    Model: 'News',
    Contract: 'NewsContract',
  });
});

test.each([
  [generateModule, { name: 'Order' }, 'exists already'],
  [generateModule, { name: 'members' }, 'tenants handles POST /api/members'],
  [generateModule, { name: '2fa' }, 'cannot name a module'],
  [generateModule, { name: '../escape' }, 'cannot name a module'],
  [generateModule, { name: 'memos', fields: 'a:float' }, 'the types are'],
  [generateModule, { name: 'memos', fields: 'a,A' }, 'listed twice'],
  [generateModule, { name: 'memos', fields: 'tenant_id' }, 'every model has'],
  [generateModule, { name: 'memos', fields: 'a:enum' }, 'list distinct words'],
  [generateModule, { name: 'memos', fields: 'a:decimal(2,5)' }, 'more digits than places'],
  [generateModule, { name: 'memos', fields: 'a:string:primary' }, ':unique or :indexed'],
  [generateModule, { name: 'memos', fields: 'a:reference(ghost)' }, 'neither an entity'],
  [generateModule, { name: 'memos', mixins: 'audit,magic' }, 'is not a mixin'],
  [generateModule, { name: 'memos', fields: 'a:user,aId' }, 'listed twice'],
  [generateModule, { name: 'memos', fields: 'a,b:sequence?' }, 'drop the "?"'],
  [generateModule, { name: 'memos', fields: 'a:sequence' }, 'something to fill in'],
  [generateModule, { name: 'memos', fields: 'a:user:setNull' }, 'needs a "?"'],
  [generateModule, { name: 'memos', fields: 'a:string:cascade' }, 'only reference, user and many'],
  [generateModule, { name: 'memos', fields: 'a:integer:default(x)' }, 'a whole number'],
  [generateModule, { name: 'memos', fields: 'a:many(feature-flags)' }, 'Add a defineEntity'],
  [generateModule, { name: 'memos', fields: 'a:ref(catalog.ghost)' }, 'It has product'],
  [generateModule, { name: 'memos', fields: 'order:ref', mixins: 'none' }, 'the mixin tenant'],
  [generateModule, { name: 'memos', fields: 'order:ref:cascade', mixins: 'tenant' }, 'soft-delete'],
  [generateModule, { name: 'memos', owner: 'name' }, 'Write --owner createdBy'],
  [generateModule, { name: 'memos', owner: 'createdBy', mixins: 'tenant' }, 'the mixin audit'],
  [generateField, { module: 'orders', fields: 'total:decimal?' }, 'has a field "total"'],
  [generateField, { module: 'orders', fields: 'a:enum(x|y)' }, 'add :default(x)'],
  [generateField, { module: 'orders', fields: 'a:user' }, 'Make it optional'],
  [
    generateField,
    { module: 'orders', fields: 'a:date:unique:default(2030-01-31)' },
    'cannot share',
  ],
  [generateField, { module: 'orders', fields: 'a?', entity: 'ghost' }, 'Choose one of order'],
  [generateField, { module: 'catalog', fields: 'order:ref?' }, 'orders depends on catalog'],
  [generateEntity, { module: 'ghosts', name: 'line' }, 'There is no module'],
  [generateEntity, { module: 'orders', name: 'orders' }, 'has a table "order"'],
  [generateEndpoint, { module: 'orders', name: 'counts' }, 'handles GET /api/orders/counts'],
  [generateEndpoint, { module: 'orders', name: 'ship', route: 'ship' }, 'is not a route'],
  [removeModule, { name: 'users' }, '@mortise/users is needed by'],
])('%o with %j is refused before anything is written', async (generate, options, message) => {
  const tree = newTree();
  await expect(generate(tree, options)).rejects.toThrow(message);
  expect(tree.listChanges()).toEqual([]);
});

test('a reference makes a module of the workspace publish its entity, where it can', async () => {
  const tree = newTree();
  const fields = 'product:ref(catalog),flag:ref(feature-flags),author:ref(users)?';
  await generateModule(tree, { name: 'reviews', fields, ui: false });
  const model = tree.read('modules/reviews/src/models/review.ts', 'utf8');
  expect(model).toContain('product: belongsTo(ProductEntity),');
  expect(model).toContain('flagId: column.uuid().indexed(),');
  expect(model).toContain("author: belongsTo(Member).nullable().onDelete('setNull'),");
  expect(tree.read('modules/catalog/src/contracts.ts', 'utf8')).toContain(
    "export const ProductEntity = defineEntity('catalog.product', {",
  );
  expect(JSON.parse(tree.read('modules/reviews/package.json', 'utf8')).dependencies).toEqual({
    '@mortise/catalog': expect.any(String),
  });
});

test('a wide entity gets eight indexes, a unique field among them, and none for long text', () => {
  const numbers = Array.from({ length: 12 }, (_, index) => `n${index}:integer`);
  const fields = parseFields(
    `title,notes:text,extra:json,url:string(2000),${numbers},code:string:unique`,
  );
  const columns = listColumnsOf({ fields, mixins: [] });
  const keysWhere = (isWanted) =>
    columns
      .filter(isWanted)
      .map(({ key }) => key)
      .join();
  expect(keysWhere(({ indexed }) => indexed !== false)).toBe('title,n0,n1,n2,n3,n4,n5,code');
  expect(keysWhere(({ search }) => search)).toBe('title,notes,url,code');
  expect(keysWhere(({ hidden }) => !hidden)).toBe('title,url,n0,n1,n2,n3');
});

test('an entity of long text alone shows and searches it, without an index', () => {
  expect(listColumnsOf({ fields: parseFields('body:text'), mixins: [] })).toEqual([
    { key: 'body', filter: true, search: true, indexed: false },
  ]);
});

test('an existing file is not overwritten', async () => {
  const tree = newTree();
  const file = 'modules/orders/src/endpoints/ship.ts';
  tree.write(file, '// Mine.');
  await expect(generateEndpoint(tree, { module: 'orders', name: 'ship' })).rejects.toThrow(
    `${file} exists already. Choose another name.`,
  );
  expect(tree.read(file, 'utf8')).toBe('// Mine.');
});

test('no template prints with the EJS tag that escapes HTML', () => {
  const templates = globSync(join(import.meta.dirname, '../src/templates/**/*.template'));
  expect(templates).not.toEqual([]);
  expect(templates.filter((file) => readFileSync(file, 'utf8').includes('<%='))).toEqual([]);
});
