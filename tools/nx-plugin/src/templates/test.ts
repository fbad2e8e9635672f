import type { Entity } from '../describe/entity.ts';
import { codeOf } from './field-code.ts';

export function testFile(entity: Entity): string {
  const { module, One, one, many, words, api, path, below, references } = entity;
  const values = entity.fields.map((field) => {
    const table = references.get(field.name)?.table;
    const ownRow = field.optional ? 'null' : `await app.insertSample('${table}', tenant)`;
    return `${field.name}: ${table ? ownRow : codeOf(entity, field).sample},`;
  });
  const pageTest = `
test('the browse page lists the ${entity.title.toLowerCase()}', async () => {
  const page = await app.admin().page('${path}', '${module}${below}/browse');
  expect(page.props.${many}).toEqual((await app.admin().get('${api}')).body);
});
`;
  return `import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';
import { ${One}Created } from '../src/contracts.ts';

const app = await testApp(import.meta.dirname);

test('one ${words} is created, changed and deleted', async () => {
  const tenant = 'acme';
  const admin = app.admin({ tenant });
  const input = {
${values.join('\n')}
  };
  const created = await admin.post('${api}', input);
  expect(created).toMatchObject({ status: 201, body: input });
  expect(app.published(${One}Created)).toContainEqual({ ${one}Id: created.body.id });

  const address = \`${api}/\${created.body.id}\`;
  expect(await admin.patch(address, input)).toMatchObject({ status: 200, body: input });
  expect((await admin.delete(address)).status).toBe(204);
  expect((await admin.get(address)).status).toBe(404);
});
${entity.hasPages ? pageTest : ''}${
  entity.isFirst
    ? `
test('strangers, users without grants and other tenants are kept out', async () => {
  expect(await app.findAccessHoles()).toEqual([]);
});
`
    : ''
}`;
}
