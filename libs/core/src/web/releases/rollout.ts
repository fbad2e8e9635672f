import type { Bundle } from '../assets/bundle.ts';
import { findDifferences } from './find-differences.ts';
import type { Server } from './page-contract.ts';
import type { PageRelease } from './page-releases.ts';
import { deployTimesOf, findContent, listReleases, type ReleaseRow } from './release-table.ts';

/** Which release one server serves to whom. */
export interface Rollout {
  /** All of them, newest first. */
  readonly releases: readonly PageRelease[];
  /** The bundles that are served, each to its tenants. The first that fits a tenant counts. */
  readonly served: readonly { bundle: Bundle; tenants: readonly string[] | null }[];
}

export async function loadRollout(server: Server): Promise<Rollout> {
  const rows = await listReleases();
  const releases: PageRelease[] = [];
  const served: Rollout['served'][number][] = [];
  if (rows.length === 0) return { releases, served };

  const deployTimes = await deployTimesOf(
    Object.values(server.modules).map((each) => each.bundleId),
  );
  for (const row of rows) {
    const add = (state: PageRelease['state'], differences: readonly string[] = []) =>
      releases.push({ ...row, state, differences });
    const deployedAt = deployTimes.get(server.modules[row.module]?.bundleId ?? '');
    if (row.rolledBackAt) add('rolledBack');
    else if (isReplaced(row, rows)) add('replaced');
    else if (deployedAt && deployedAt > row.publishedAt) add('superseded');
    else {
      const content = await findContent(row.id);
      if (!content) continue;
      const differences = findDifferences(content.bundle, content.expects, server);
      add(differences.length > 0 ? 'unfit' : 'served', differences);
      if (differences.length === 0) served.push({ bundle: content.bundle, tenants: row.tenants });
    }
  }
  return { releases, served };
}

/** Whether later releases reach everyone whom this one was for. */
export function isReplaced(release: ReleaseRow, all: readonly ReleaseRow[]): boolean {
  const later = all.filter(
    ({ id, module, rolledBackAt }) => id > release.id && module === release.module && !rolledBackAt,
  );
  if (later.some(({ tenants }) => !tenants)) return true;
  const reached = new Set(later.flatMap(({ tenants }) => tenants ?? []));
  return !!release.tenants?.every((tenant) => reached.has(tenant));
}

export function bundlesFor({ served }: Rollout, tenantId: string | undefined): Bundle[] {
  const bundles = served
    .filter(({ tenants }) => !tenants || (tenantId && tenants.includes(tenantId)))
    .map(({ bundle }) => bundle);
  return bundles.filter(
    (bundle) => bundles.find(({ module }) => module === bundle.module) === bundle,
  );
}
