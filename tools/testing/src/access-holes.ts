import { randomUUID } from 'node:crypto';
import { routesOf } from '@mortise/core/tooling';
import { currentKnex, withTenant } from '@mortise/db';
import { type Table, withImplicitTables, withoutPolicies } from '@mortise/db/tooling';
import { insertSample, type Referents } from './samples.ts';
import type { TestApp } from './test-app.ts';

export async function findEndpointHoles(app: TestApp): Promise<string[]> {
  const holes: string[] = [];
  const anonymous = app.anonymous();
  const unprivileged = app.user();
  for (const { method, path, endpoint } of app.modules.flatMap(routesOf)) {
    if (endpoint.public && !endpoint.permission) continue;
    const samplePath = path.replace(/:\w+/g, randomUUID());
    const label = `${method} ${path}`;
    const anonymousStatus = (await anonymous.request(method, samplePath)).status;
    if (anonymousStatus !== 401)
      holes.push(`${label} responds to an anonymous user with ${anonymousStatus}.`);
    if (endpoint.anyUser) continue;
    if (!endpoint.permission) {
      holes.push(`${label} is open to every user. Give it a permission, or set anyUser: true.`);
      continue;
    }
    const { status } = await unprivileged.request(method, samplePath);
    if (status !== 403 && !(endpoint.flag && status === 404))
      holes.push(`${label} responds to a user with no permissions with ${status}.`);
  }
  return holes;
}

export async function findTenantHoles(app: TestApp, referents: Referents): Promise<string[]> {
  const holes: string[] = [];
  const rollback = new Error('Rolls back the sample row.');
  const declared = app.modules.flatMap(({ tables }) => tables).map(({ table }) => table);
  for (const table of withImplicitTables(declared).filter((each) => each.isTenantOwned)) {
    const attempt = async () => {
      const id = await insertSample(table, referents);
      holes.push(...(await withTenant('second-tenant', () => tryToAccess(table, id))));
      throw rollback;
    };
    // A policy would hide the row by itself, and so hide a gap between the tenants.
    await app
      .run(() => withoutPolicies(attempt), 'first-tenant')
      .catch((error) => {
        if (error !== rollback) throw error;
      });
  }
  return holes;
}

async function tryToAccess({ schema, name, fullName }: Table, id: string): Promise<string[]> {
  const knex = currentKnex(schema);
  const rawSql = async (verb: string, rest = '') =>
    (await knex.raw(`${verb} "${schema}"."${name}" ${rest} where id = ?`, [id])).rowCount;
  const rowCounts = {
    [`read a row of ${fullName}`]: (await knex(fullName).where({ id })).length,
    [`update a row of ${fullName}`]: await knex(fullName).where({ id }).update({ id }),
    [`read a row of ${fullName} with raw SQL`]: await rawSql('select from'),
    [`update a row of ${fullName} with raw SQL`]: await rawSql('update', 'set id = id'),
    [`delete a row of ${fullName} with raw SQL`]: await rawSql('delete from'),
  };
  return Object.entries(rowCounts).flatMap(([attempt, rows]) =>
    rows > 0 ? `A second tenant can ${attempt}.` : [],
  );
}
