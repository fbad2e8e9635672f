import { randomUUID } from 'node:crypto';
import { routesOf } from '@mortise/core/tooling';
import { currentKnex, withTenant } from '@mortise/db';
import type { Table } from '@mortise/db/tooling';
import { insertSample } from './samples.ts';
import type { TestApp } from './test-app.ts';

export async function findEndpointHoles(app: TestApp): Promise<string[]> {
  const holes: string[] = [];
  const [stranger, ungranted] = [app.anonymous(), app.user()];
  for (const { method, path, gate } of app.modules.flatMap(routesOf)) {
    if (gate.public && !gate.permission) continue;
    const address = path.replace(/:\w+/g, randomUUID());
    const label = `${method} ${path}`;
    const asStranger = (await stranger.request(method, address)).status;
    if (asStranger !== 401) holes.push(`${label} answers a stranger with ${asStranger}.`);
    if (gate.anyUser) continue;
    if (!gate.permission) {
      holes.push(`${label} is open to every user. Give it a permission, or say anyUser: true.`);
      continue;
    }
    const { status } = await ungranted.request(method, address);
    if (status !== 403 && !(gate.flag && status === 404))
      holes.push(`${label} answers a user with no grants with ${status}.`);
  }
  return holes;
}

export async function findModelHoles(app: TestApp): Promise<string[]> {
  const holes: string[] = [];
  const undo = new Error('Nothing of this is kept.');
  for (const { table } of app.modules
    .flatMap(({ tables }) => tables)
    .filter((each) => each.table.isTenantOwned)) {
    const attempt = async () => {
      const id = await insertSample(table);
      holes.push(...(await withTenant('second-tenant', () => reach(table, id))));
      throw undo;
    };
    await app.run(attempt, 'first-tenant').catch((error) => {
      if (error !== undo) throw error;
    });
  }
  return holes;
}

async function reach({ schema, name, fullName }: Table, id: string): Promise<string[]> {
  const knex = currentKnex(schema);
  const byHand = async (verb: string, rest = '') =>
    (await knex.raw(`${verb} "${schema}"."${name}" ${rest} where id = ?`, [id])).rowCount;
  const reached = {
    read: (await knex(fullName).where({ id })).length,
    update: await knex(fullName).where({ id }).update({ id }),
    'read in SQL': await byHand('select from'),
    'update in SQL': await byHand('update', 'set id = id'),
    'delete in SQL': await byHand('delete from'),
  };
  return Object.entries(reached).flatMap(([way, rows]) =>
    rows > 0 ? `A second tenant can ${way} a row of ${fullName}.` : [],
  );
}
