import type { Database } from '@mortise/db';
import type { HostConfig } from '../kernel/config/config.ts';
import type { Container } from '../kernel/injection/container.ts';
import type { LoadedModule } from '../modules/loading/load-module.ts';
import type { SharedCaches } from '../services/caches/shared-caches.ts';
import type { Logger } from '../services/logging/logger.ts';
import type { Translations } from '../services/translations/translator.ts';
import type { Assets } from '../web/assets/assets.ts';
import type { Mount } from '../web/http/mount.ts';

/** All the state of one app. Nothing of it is global, so two apps can share a process. */
export interface Runtime {
  readonly config: HostConfig;
  /** In start order. */
  readonly modules: readonly LoadedModule[];
  readonly database: Database;
  readonly container: Container;
  readonly translations: Translations;
  readonly assets: Assets;
  readonly caches: SharedCaches;
  readonly logger: Logger;
  readonly signInPath?: string;
  /** Set inside an existing app. */
  readonly mount?: Mount;
  /** What every address of a page starts with. Empty unless the pages are under a sub-path. */
  readonly basePath: string;
  /** Where it listens, once it does. */
  address?: string;
}
