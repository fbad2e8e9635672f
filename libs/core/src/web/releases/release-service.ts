import { z } from 'zod';
import { NotFoundError } from '../../kernel/errors/domain-errors.ts';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import type { Container } from '../../kernel/injection/container.ts';
import { defineContract } from '../../kernel/injection/contract.ts';
import { Access } from '../../services/access/access.ts';
import { TenantStatus } from '../../services/access/tenants.ts';
import { defineEvent, Events, type EventType } from '../../services/events/event.ts';
import { findAsset, storeAssets } from '../assets/asset-store.ts';
import { findDifferences } from './find-differences.ts';
import { runningServers } from './host-table.ts';
import type { Server } from './page-contract.ts';
import type { PageDelivery } from './page-delivery.ts';
import { type PageRelease, PageReleases } from './page-releases.ts';
import type { BuiltRelease } from './read-release.ts';
import {
  deleteReleases,
  insertRelease,
  KEPT_RELEASES,
  listReleases,
  markRolledBack,
  type ReleaseRow,
} from './release-table.ts';
import { isReplaced, loadRollout } from './rollout.ts';

const MAX_ID = 2 ** 31 - 1;
const OPERATOR = { id: 'operator', name: 'Operator', isAdmin: true };

const Payload = z.object({
  release: z.int(),
  module: z.string(),
  bundleId: z.string(),
  tenants: z.array(z.string()).readonly().nullable(),
  note: z.string().nullable(),
});
const Published = defineEvent('core.pagesPublished', Payload, { level: 'platform' });
const RolledBack = defineEvent('core.pagesRolledBack', Payload, { level: 'platform' });

type Audience = Pick<ReleaseRow, 'tenants' | 'note'>;

/** `PageReleases` as the command line sees it. Modules cannot publish, so no route can. */
export const PagePublisher = defineContract<ReleaseService>(PageReleases.name);

export class ReleaseService implements PageReleases {
  readonly #delivery: PageDelivery;
  readonly #container: Container;

  constructor(delivery: PageDelivery, container: Container) {
    this.#delivery = delivery;
    this.#container = container;
  }

  async list(): Promise<readonly PageRelease[]> {
    const [server] = await this.#servers();
    return (await loadRollout(server as Server)).releases;
  }

  async rollBack(id: number): Promise<void> {
    const by = this.#container.get(Access).user?.name ?? null;
    const release =
      Number.isInteger(id) && Math.abs(id) <= MAX_ID && (await markRolledBack(id, by));
    if (!release) throw new NotFoundError('core.errors.noSuchRelease');
    await this.#announce(RolledBack, release);
  }

  /** Returns the release, which is not new if the same bundle is served to the same tenants. */
  async publish(built: BuiltRelease, audience: Audience): Promise<{ id: number; isNew: boolean }> {
    const { bundle, files } = built;
    const servers = await this.#servers();
    await this.#checkTenants(audience.tenants, servers);
    checkFit(built, servers);
    const last = (await this.list()).find(
      ({ module, rolledBackAt }) => module === bundle.module && !rolledBackAt,
    );
    const isRepeated =
      last?.state === 'served' &&
      last.bundleId === bundle.id &&
      String(last.tenants) === String(audience.tenants);
    if (isRepeated) return { id: last.id, isNew: false };

    await storeAssets([...files.keys()], (path) => files.get(path));
    for (const [path, content] of files) {
      if ((await findAsset(path))?.equals(content)) continue;
      throw new SetupError(
        `${path} is stored with other content, and browsers cache it for good. Give its name a hash of its final content.`,
      );
    }
    const release = await insertRelease(built, audience);
    await deleteReleases(surplusOf(await listReleases(), bundle.module));
    await this.#announce(Published, release);
    return { id: release.id, isNew: true };
  }

  /** Before any host has run, this process's own code stands for the server. */
  async #servers(): Promise<Server[]> {
    const running = await runningServers();
    return running.length > 0 ? running : [this.#delivery.server];
  }

  async #checkTenants(tenants: Audience['tenants'], servers: readonly Server[]): Promise<void> {
    if (tenants && !servers.every(({ multiTenant }) => multiTenant))
      throw new SetupError('The server runs without tenancy. Leave out --tenant.');
    for (const tenant of tenants ?? []) {
      if (!(await this.#container.get(TenantStatus).admits(tenant, OPERATOR)))
        throw new SetupError(`There is no active tenant "${tenant}". Correct its slug.`);
    }
  }

  async #announce(event: EventType<z.output<typeof Payload>>, release: ReleaseRow): Promise<void> {
    await this.#container.get(Events).publish(event, { ...release, release: release.id });
    await this.#delivery.refresh();
  }
}

function checkFit({ bundle, expects }: BuiltRelease, servers: readonly Server[]): void {
  const byServer = servers.map((server) => findDifferences(bundle, expects, server));
  const refusing = byServer.filter((differences) => differences.length > 0);
  if (refusing.length === 0) return;
  const isMixed = refusing.length < servers.length;
  const who = isMixed ? `${refusing.length} of the ${servers.length} hosts` : 'The running server';
  throw new SetupError(
    [
      `${who} cannot serve this build of ${bundle.module}:`,
      ...[...new Set(refusing.flat())].map((difference) => `  ${difference}`),
      isMixed
        ? 'Publish again once the deploy has ended.'
        : "Deploy the server's code first, or build from the commit that is running.",
    ].join('\n'),
  );
}

/** The old releases that nobody gets. */
function surplusOf(all: readonly ReleaseRow[], module: string): number[] {
  const own = all.filter((release) => release.module === module);
  return [...Map.groupBy(own, ({ tenants }) => !tenants).values()]
    .flatMap((releases) => releases.slice(KEPT_RELEASES))
    .filter((release) => release.rolledBackAt || isReplaced(release, own))
    .map(({ id }) => id);
}
