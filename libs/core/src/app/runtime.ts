import type { Database } from '@mortise/db';
import type { Assets } from '../assets/assets.ts';
import type { SharedCaches } from '../caches/shared-caches.ts';
import type { HostConfig } from '../config/config.ts';
import type { Container } from '../contracts/container.ts';
import type { Logger } from '../logging/logger.ts';
import type { LoadedModule } from '../modules/load-module.ts';
import type { Mount } from '../mounting/mount.ts';
import type { Translations } from '../translations/translator.ts';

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
