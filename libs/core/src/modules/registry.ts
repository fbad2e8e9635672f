import { type MigrationStatus, Migrator } from '@mortise/db/tooling';
import { visible } from '../access/gate.ts';
import { type Permission, permissionsOf } from '../access/permissions.ts';
import type { Runtime } from '../app/runtime.ts';
import { defineContract } from '../contracts/contract.ts';
import { publicPathOf } from '../http/public-url.ts';
import type { RateLimit } from '../http/rate-limit.ts';
import { routesOf } from '../http/routes.ts';
import type { Menus, SlotEntry } from '../inertia/shell-types.ts';
import { type MailTemplate, readMailTemplates } from '../mail/templates.ts';
import { menusOf } from '../menus/menus.ts';
import { describeApi, type OpenApiDocument } from '../openapi/describe-api.ts';
import type { Flag } from '../settings/flag.ts';
import type { Setting } from '../settings/setting.ts';
import { migrationsOf } from './load-module.ts';
import { dependenciesOf } from './wiring.ts';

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
