import { Config } from '../../kernel/config/config.ts';
import { Access } from '../../services/access/access.ts';
import { Grants } from '../../services/access/grants.ts';
import { TenantStatus } from '../../services/access/tenants.ts';
import { UserCleanup } from '../../services/accounts/user-cleanup.ts';
import { Caches } from '../../services/caches/cache.ts';
import { Revocations } from '../../services/credentials/revocations.ts';
import { Events } from '../../services/events/event.ts';
import { Health } from '../../services/health/health.ts';
import { JobRunner, Jobs } from '../../services/jobs/jobs.ts';
import { Lists } from '../../services/lists/lists.ts';
import { Logger } from '../../services/logging/logger.ts';
import { MemberDirectory } from '../../services/records/member-directory.ts';
import { Secrets } from '../../services/secrets/secrets.ts';
import { Seeders } from '../../services/seeders/seeders.ts';
import { Defaults } from '../../services/settings/defaults.ts';
import { Flags } from '../../services/settings/flag.ts';
import { Settings } from '../../services/settings/setting.ts';
import { Translator } from '../../services/translations/translator.ts';
import { PageReleases } from '../../web/releases/page-releases.ts';
import { Registry } from './registry.ts';

/** The contracts that every app has a service for. A module may provide its own in place of any. */
export const BUILT_IN_CONTRACTS = {
  access: Access,
  caches: Caches,
  config: Config,
  defaults: Defaults,
  jobRunner: JobRunner,
  jobs: Jobs,
  secrets: Secrets,
  events: Events,
  flags: Flags,
  grants: Grants,
  health: Health,
  lists: Lists,
  logger: Logger,
  members: MemberDirectory,
  pageReleases: PageReleases,
  registry: Registry,
  revocations: Revocations,
  seeders: Seeders,
  settings: Settings,
  tenantStatus: TenantStatus,
  translator: Translator,
  userCleanup: UserCleanup,
};

/** The names of those contracts. */
export const BUILT_IN: ReadonlySet<string> = new Set(
  Object.values(BUILT_IN_CONTRACTS).map(({ name }) => name),
);
