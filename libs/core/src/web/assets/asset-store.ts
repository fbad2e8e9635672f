import { currentKnex } from '@mortise/db';

/** How long a file is served after the last host or release has stopped using it. */
export const RETENTION_DAYS = 14;

// The table through which every host serves every other's files. Call these in a database scope.

export async function findAsset(path: string): Promise<Buffer | undefined> {
  const { rows } = await currentKnex().raw('select content from mortise.asset where path = ?', [
    path,
  ]);
  return rows[0]?.content;
}

/** Stores the files that are missing, and renews the others. `read` may find a file gone. */
export async function storeAssets(
  paths: readonly string[],
  read: (path: string) => Promise<Buffer | undefined> | Buffer | undefined,
): Promise<void> {
  const knex = currentKnex();
  // In one order, so that two hosts cannot deadlock.
  const { rows } = await knex.raw(
    `update mortise.asset set used_at = now()
     where path in (select path from mortise.asset where path = any(?) order by path for update)
     returning path`,
    [[...paths]],
  );
  const stored = new Set(rows.map(({ path }: { path: string }) => path));
  const missing = paths.filter((path) => !stored.has(path)).sort();
  const contents = await Promise.all(missing.map(read));
  if (missing.length === 0) return;
  await knex.raw(
    `insert into mortise.asset (path, content)
     select * from unnest(?::text[], ?::bytea[]) as given (path, content) where content is not null
     on conflict do nothing`,
    [missing, contents.map((content) => content ?? null)] as never,
  );
}

export async function deleteUnusedAssets(): Promise<void> {
  await currentKnex().raw(
    'delete from mortise.asset where used_at < now() - make_interval(days => ?)',
    [RETENTION_DAYS],
  );
}
