import { type MigrationStatus, Migrator } from '@mortise/db/tooling';
import type { Runtime } from '../../app/runtime.ts';
import { defineContract } from '../../kernel/injection/contract.ts';
import { visible } from '../../services/access/access-rule.ts';
import { type Permission, permissionsOf } from '../../services/access/permissions.ts';
import type { RateLimit } from '../../services/rate-limits/rate-limit.ts';
import type { Flag } from '../../services/settings/flag.ts';
import type { Setting } from '../../services/settings/setting.ts';
import { routesOf } from '../../web/endpoints/route.ts';
import { publicPathOf } from '../../web/http/public-url.ts';
import { describeApi, type OpenApiDocument } from '../../web/openapi/describe-api.ts';
import { menusOf } from '../../web/shell/menus.ts';
import type { Menus, SlotEntry } from '../../web/shell/shell.ts';
import { migrationsOf } from '../loading/load-module.ts';
import { type MailTemplate, readMailTemplates } from '../loading/read-mail-templates.ts';
import { dependenciesOf } from './dependencies.ts';

export interface ModuleInfo {
  readonly name: string;
  readonly version: string;
  readonly dependsOn: readonly string[];
  readonly permissions: readonly Permission[];
  readonly routes: readonly { method: string; path: string; access: string }[];
}

/** What the installed modules have declared. */
export interface Registry {
  /** In start order. */
  readonly modules: readonly ModuleInfo[];
  readonly permissions: readonly Permission[];
  readonly settings: readonly Setting[];
  readonly flags: readonly Flag[];
  readonly rateLimits: readonly RateLimit[];
  mailTemplates(): MailTemplate[];
  openApi(): OpenApiDocument;
  /** What the current caller sees, in their language. */
  menus(): Promise<Menus>;
  slots(): Promise<SlotEntry[]>;
  migrations(): Promise<MigrationStatus[]>;
}

export const Registry = defineContract<Registry>('core.registry');

export function createRegistry(runtime: Runtime): Registry {
  const modules = [...dependenciesOf(runtime.modules)].map(([module, { required, optional }]) => ({
    name: module.name,
    version: module.version,
    dependsOn: [...required, ...optional].map(({ name }) => name),
    permissions: permissionsOf(module.definition.permissions),
    routes: routesOf(module).map(({ method, path, access }) => ({ method, path, access })),
  }));
  let document: OpenApiDocument | undefined;
  return {
    modules,
    permissions: modules.flatMap(({ permissions }) => permissions),
    settings: runtime.modules.flatMap(({ definition }) => definition.settings ?? []),
    flags: runtime.modules.flatMap(({ definition }) => definition.flags ?? []),
    rateLimits: runtime.modules.flatMap(({ definition }) => definition.rateLimits ?? []),
    mailTemplates: () => runtime.modules.flatMap(readMailTemplates),
    openApi: () => {
      document ??= describeApi(
        runtime.modules,
        runtime.config.MORTISE_APP_NAME,
        publicPathOf(runtime.config.MORTISE_PUBLIC_URL),
      );
      return document;
    },
    menus: () => menusOf(runtime),
    slots: async () => {
      const shown = await visible(
        runtime,
        runtime.modules.flatMap(({ definition }) => definition.slots ?? []),
      );
      return shown.map(({ slot, component, label }) => ({
        slot,
        component,
        label: label && runtime.translations.t(label),
      }));
    },
    migrations: () => new Migrator(runtime.database, migrationsOf(runtime.modules)).status(),
  };
}
