import { randomUUID } from 'node:crypto';
import { setTimeout as wait } from 'node:timers/promises';
import { type Database, independently } from '@mortise/db';
import type { Cache, Caches } from '../../services/caches/cache.ts';
import type { Logger } from '../../services/logging/logger.ts';
import { deleteUnusedAssets, storeAssets } from '../assets/asset-store.ts';
import type { Assets } from '../assets/assets.ts';
import type { Build } from '../assets/build.ts';
import { HEARTBEAT_SECONDS, recordHeartbeat, recordStop } from './host-table.ts';
import type { PageContract, Server } from './page-contract.ts';
import { recordDeploy, releasedPaths } from './release-table.ts';
import { bundlesFor, loadRollout, type Rollout } from './rollout.ts';

const UPKEEP_MS = 3_600_000;
const STOP_MS = 1000;

interface DeliveryOptions {
  readonly assets: Assets;
  readonly caches: Caches;
  readonly database: Database;
  readonly logger: Logger;
  readonly multiTenant: boolean;
  /** In development, edits have to show, so releases are ignored. */
  readonly isDevelopment: boolean;
  readonly contractOf: (module: string) => PageContract;
}

/** Decides which pages this host sends to a tenant, and tells the others what it runs. */
export class PageDelivery {
  readonly #options: DeliveryOptions;
  readonly #hostId = randomUUID();
  readonly #rollouts: Cache<Rollout>;
  readonly #reported = new Set<number>();
  #rollout: Rollout = { releases: [], served: [] };
  #server?: Server;
  #timer?: NodeJS.Timeout;
  #upkeepAt = Number.NEGATIVE_INFINITY;

  constructor(options: DeliveryOptions) {
    this.#options = options;
    this.#rollouts = options.caches.create('core.page-releases', () => this.#load());
  }

  get server(): Server {
    this.#server ??= this.#describe();
    return this.#server;
  }

  async buildFor(tenantId: string | undefined): Promise<Build> {
    if (this.#isActive) this.#rollout = await this.#rollouts.get('');
    return this.lastBuildFor(tenantId);
  }

  /** Needs no database, so an error page can use it. */
  lastBuildFor(tenantId: string | undefined): Build {
    return this.#options.assets.buildWith(bundlesFor(this.#rollout, tenantId));
  }

  /** Makes every host read the releases again, once the caller's unit of work commits. */
  refresh(): Promise<void> {
    return this.#rollouts.forget();
  }

  /** Call it before the first request, since a browser may ask any host for this one's files. */
  async start(): Promise<void> {
    if (!this.#isActive) return;
    this.#timer = setInterval(() => void this.#beat(), HEARTBEAT_SECONDS * 1000).unref();
    await this.#beat();
  }

  async stop(): Promise<void> {
    if (!this.#timer) return;
    clearInterval(this.#timer);
    // Without the database, the host's entry expires by itself.
    const recording = this.#inDatabase(() => recordStop(this.#hostId)).catch(() => {});
    await Promise.race([recording, wait(STOP_MS, undefined, { ref: false })]);
  }

  get #isActive(): boolean {
    return !this.#options.isDevelopment && !!this.#options.assets.installation.host;
  }

  async #beat(): Promise<void> {
    try {
      await this.#inDatabase(async () => {
        if (performance.now() - this.#upkeepAt > UPKEEP_MS) await this.#keepUp();
        await recordHeartbeat(this.#hostId, this.server);
      });
    } catch (err) {
      this.#options.logger.warn({ err }, "This host's pages could not be registered");
    }
  }

  async #keepUp(): Promise<void> {
    const { assets } = this.#options;
    await recordDeploy(assets.installation.bundles.map(({ id }) => id));
    await assets.shareInstalled();
    await storeAssets(await releasedPaths(), () => undefined);
    await deleteUnusedAssets();
    this.#upkeepAt = performance.now();
  }

  async #load(): Promise<Rollout> {
    const rollout = await loadRollout(this.server);
    for (const { id, module, state, differences } of rollout.releases) {
      if (state !== 'unfit' || this.#reported.has(id)) continue;
      this.#reported.add(id);
      this.#options.logger.warn(
        { differences },
        `Release ${id} of the pages of ${module} does not fit this server, and is not served`,
      );
    }
    return rollout;
  }

  #describe(): Server {
    const { assets, multiTenant, contractOf } = this.#options;
    const { host, bundles } = assets.installation;
    const vendors = Object.keys(host?.imports ?? {}).map((vendor) => [
      vendor,
      { version: host?.vendors[vendor], names: host?.exports?.[vendor] },
    ]);
    const modules = bundles.map(({ module, id }) => [
      module,
      { bundleId: id, contract: contractOf(module) },
    ]);
    return {
      multiTenant,
      vendors: Object.fromEntries(vendors),
      modules: Object.fromEntries(modules),
    };
  }

  #inDatabase<T>(work: () => Promise<T>): Promise<T> {
    return this.#options.database.run(() => independently(work));
  }
}
