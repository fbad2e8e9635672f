import { currentKnex } from '@mortise/db';
import { assetPath, type Bundle } from '../assets/bundle.ts';
import type { Expectations } from './page-contract.ts';
import type { PageRelease } from './page-releases.ts';

/** The releases that are kept for a module's tenants as a whole, and as many for chosen tenants. */
export const KEPT_RELEASES = 20;

export type ReleaseRow = Omit<PageRelease, 'state' | 'differences'>;

export interface ReleaseContent {
  readonly bundle: Bundle;
  readonly expects: Expectations;
}

const COLUMNS = `id, module, bundle_id as "bundleId", tenants, note, published_at as "publishedAt",
  rolled_back_at as "rolledBackAt", rolled_back_by as "rolledBackBy"`;

async function query<Row>(sql: string, ...values: unknown[]): Promise<Row[]> {
  return (await currentKnex().raw(sql, values as never)).rows;
}

/** Newest first. */
export function listReleases(): Promise<ReleaseRow[]> {
  return query(`select ${COLUMNS} from mortise.page_release order by id desc`);
}

export async function findContent(id: number): Promise<ReleaseContent | undefined> {
  const sql = 'select bundle, expects from mortise.page_release where id = ?';
  return (await query<ReleaseContent>(sql, id))[0];
}

export async function insertRelease(
  { bundle, expects }: ReleaseContent,
  { tenants, note }: Pick<ReleaseRow, 'tenants' | 'note'>,
): Promise<ReleaseRow> {
  const { module, id, manifest } = bundle;
  const paths = manifest?.files.map((file) => assetPath(module, file)) ?? [];
  const [row] = await query<ReleaseRow>(
    `insert into mortise.page_release (module, tenants, note, bundle_id, bundle, expects, paths)
     values (?, ?, ?, ?, ?, ?, ?) returning ${COLUMNS}`,
    module,
    tenants,
    note,
    id,
    JSON.stringify(bundle),
    JSON.stringify(expects),
    paths,
  );
  // From now on its place in the history decides, or a rollback could not get past a deploy of it.
  await query(
    `insert into mortise.known_bundle (id) values (?)
     on conflict (id) do update set deployed_at = null`,
    id,
  );
  return row as ReleaseRow;
}

/** Undefined if there is no such release, or it has been rolled back already. */
export async function markRolledBack(
  id: number,
  by: string | null,
): Promise<ReleaseRow | undefined> {
  const sql = `update mortise.page_release set rolled_back_at = now(), rolled_back_by = ?
    where id = ? and rolled_back_at is null returning ${COLUMNS}`;
  return (await query<ReleaseRow>(sql, by, id))[0];
}

export async function deleteReleases(ids: readonly number[]): Promise<void> {
  await query('delete from mortise.page_release where id = any(?)', ids);
}

/** The files of every release that may be served again. */
export async function releasedPaths(): Promise<string[]> {
  const rows = await query<{ path: string }>(
    'select distinct unnest(paths) as path from mortise.page_release where rolled_back_at is null',
  );
  return rows.map(({ path }) => path);
}

export async function recordDeploy(bundleIds: readonly string[]): Promise<void> {
  await query(
    `insert into mortise.known_bundle (id, deployed_at)
     select unnest(?::text[]), now() on conflict do nothing`,
    bundleIds.toSorted(),
  );
}

/** When a host first started with each of these bundles, unless it has been published. */
export async function deployTimesOf(bundleIds: readonly string[]): Promise<Map<string, Date>> {
  const rows = await query<{ id: string; at: Date }>(
    'select id, deployed_at as at from mortise.known_bundle where id = any(?) and deployed_at is not null',
    bundleIds,
  );
  return new Map(rows.map(({ id, at }) => [id, at]));
}
