import type { Database } from '@mortise/db';
import { type MigrationStatus, Migrator } from '@mortise/db/tooling';
import type { HostConfig } from '../../kernel/config/config.ts';
import type { Container } from '../../kernel/injection/container.ts';
import { defineContract } from '../../kernel/injection/contract.ts';
import type { Translate } from '../../kernel/names/names.ts';
import { type Permission, permissionsOf } from '../../services/access/permissions.ts';
import type { MailTemplate } from '../../services/mail/mail-template.ts';
import type { RateLimit } from '../../services/rate-limits/rate-limit.ts';
import type { Flag } from '../../services/settings/flag.ts';
import type { Setting } from '../../services/settings/setting.ts';
import { publicPathOf } from '../../web/http/urls.ts';
import { describeApi, type OpenApiDocument } from '../../web/openapi/describe-api.ts';
import { visibleMenus } from '../../web/shell/menus.ts';
import type { Menus, SlotEntry } from '../../web/shell/shell.ts';
import { visibleSlots } from '../../web/shell/slots.ts';
import { type LoadedModule, migrationsOf } from '../loading/load-module.ts';
import { readMailTemplates } from '../loading/read-mail-templates.ts';
import { collect, routesOf } from './contributions.ts';
import { dependenciesOf } from './dependencies.ts';

/** An installed module, as `Registry` lists it. */
export interface ModuleInfo {
  /** The name in its definition. */
  readonly name: string;
  /** The version in its definition or its package. */
  readonly version: string;
  /** The modules whose contracts it uses, optional ones included. */
  readonly dependsOn: readonly string[];
  /** The permissions that it declares. */
  readonly permissions: readonly Permission[];
  /** Its endpoints, each with who may call it. */
  readonly routes: readonly { method: string; path: string; access: string }[];
}

/** What the installed modules have declared. */
export interface Registry {
  /** The modules, in start order. */
  readonly modules: readonly ModuleInfo[];
  /** The permissions of all modules. */
  readonly permissions: readonly Permission[];
  /** The settings of all modules. */
  readonly settings: readonly Setting[];
  /** The feature flags of all modules. */
  readonly flags: readonly Flag[];
  /** The rate limit policies of all modules. */
  readonly rateLimits: readonly RateLimit[];
  /**
   * Reads the mail templates of all modules from their files.
   *
   * @throws Error if one has no English file, or no `Subject:` line.
   */
  mailTemplates(): MailTemplate[];
  /** The OpenAPI 3.1 document of all API endpoints. */
  openApi(): OpenApiDocument;
  /** The menus that the current caller sees, in their language. */
  menus(): Promise<Menus>;
  /** The slot contributions that the current caller sees, in their language. */
  slots(): Promise<SlotEntry[]>;
  /** The applied and the pending migrations of each module. */
  migrations(): Promise<MigrationStatus[]>;
}

/** Injects the list of all that the modules have declared. Every app has it. */
export const Registry = defineContract<Registry>('core.registry');

interface Dependencies {
  readonly config: Pick<HostConfig, 'MORTISE_APP_NAME' | 'MORTISE_PUBLIC_URL'>;
  readonly container: Container;
  readonly database: Database;
  readonly t: Translate;
}

export function createRegistry(
  modules: readonly LoadedModule[],
  { config, container, database, t }: Dependencies,
): Registry {
  const infos = [...dependenciesOf(modules)].map(([module, { required, optional }]) => ({
    name: module.name,
    version: module.version,
    dependsOn: [...required, ...optional].map(({ name }) => name),
    permissions: permissionsOf(module.definition.permissions),
    routes: routesOf(module).map(({ method, path, access }) => ({ method, path, access })),
  }));
  let document: OpenApiDocument | undefined;
  return {
    modules: infos,
    permissions: infos.flatMap(({ permissions }) => permissions),
    settings: collect(modules, 'settings'),
    flags: collect(modules, 'flags'),
    rateLimits: collect(modules, 'rateLimits'),
    mailTemplates: () => modules.flatMap(readMailTemplates),
    openApi: () => {
      const basePath = publicPathOf(config.MORTISE_PUBLIC_URL);
      document ??= describeApi(modules.flatMap(routesOf), config.MORTISE_APP_NAME, basePath);
      return document;
    },
    menus: () => visibleMenus(container, collect(modules, 'menu'), t),
    slots: () => visibleSlots(container, collect(modules, 'slots'), t),
    migrations: () => new Migrator(database, migrationsOf(modules)).status(),
  };
}
