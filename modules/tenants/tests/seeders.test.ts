import { using } from '@mortise/core';
import { currentTenantId } from '@mortise/db';
import { testApp } from '@mortise/testing';
import { expect, test } from 'vitest';

const seeded = [];
const record = (name) =>
  using({}, () => {
    if (currentTenantId() === 'barren') throw new Error('Nothing grows here.');
    seeded.push(`${name} ${currentTenantId()}`);
  });
const tenantSeeders = { first: record('first') };
const app = await testApp(import.meta.dirname, { with: [{ name: 'garden', tenantSeeders }] });

test('a tenant is seeded when it is created, and at the boot after a seeder is added', async () => {
  const created = await app.admin().post('/api/tenants', { slug: 'north', name: 'North' });
  expect(created.headers.location).toBe('/api/tenants/north');
  expect(seeded.splice(0)).toEqual(['first default', 'first north']);
  await app.admin().patch('/api/tenants/north', { active: false });
  tenantSeeders.second = record('second');
  await app.restart();
  expect(seeded.toSorted()).toEqual(['second default', 'second north']);
});

test('a tenant whose seeder fails is not created', async () => {
  const failed = await app.admin().post('/api/tenants', { slug: 'barren', name: 'Barren' });
  expect(failed.status).toBe(500);
  expect(JSON.stringify(app.logs)).toContain('Nothing grows here.');
  expect((await app.admin().get('/api/tenants/barren')).status).toBe(404);
});
