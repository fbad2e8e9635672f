import type { LoadedModule } from '@mortise/core/tooling';
import { AccessDeniedError, currentKnex, savepoint } from '@mortise/db';
import type { Secret } from './sample-set.ts';

type Model = LoadedModule['tables'][number]['model'];

/** Tries to read, update and delete a hidden row as the current caller, and undoes what succeeds. */
export async function probeQueries(
  model: Model,
  { sample, description }: Secret,
): Promise<string[]> {
  const { id, table } = sample;
  const knex = () => currentKnex(table.schema)(table.fullName).where({ id });
  const attempts: [how: string, verb: string, count: () => PromiseLike<unknown>][] = [
    [model.name, 'read', async () => (await model.query().where({ id })).length],
    [model.name, 'update', () => model.query().where({ id }).patch({ id })],
    [model.name, 'delete', () => model.query().where({ id }).delete()],
    ['Knex', 'read', async () => (await knex()).length],
    ['Knex', 'update', () => knex().update({ id })],
    ['Knex', 'delete', () => knex().delete()],
  ];
  const holes: string[] = [];
  for (const [how, verb, count] of attempts) {
    if (await reachesRow(count)) holes.push(`A query through ${how} can ${verb} ${description}.`);
  }
  return holes;
}

async function reachesRow(count: () => PromiseLike<unknown>): Promise<boolean> {
  const rollback = new Error('Rolls back the attempt.');
  let rows = 0;
  await savepoint(async () => {
    rows = Number(await count());
    throw rollback;
  }).catch((error) => {
    if (error !== rollback && !(error instanceof AccessDeniedError)) throw error;
  });
  return rows > 0;
}
