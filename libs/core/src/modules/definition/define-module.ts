import type { Middleware } from 'koa';
import type { Config } from '../../kernel/config/config.ts';
import type { Provider, Using } from '../../kernel/injection/provider.ts';
import type { PermissionSet } from '../../services/access/permissions.ts';
import type { EventType, Subscriber } from '../../services/events/event.ts';
import type { JobHandler } from '../../services/jobs/job.ts';
import type { List } from '../../services/lists/define-list.ts';
import type { MailDescription } from '../../services/mail/mail-template.ts';
import type { RateLimit } from '../../services/rate-limits/rate-limit.ts';
import type { Flag } from '../../services/settings/flag.ts';
import type { Setting } from '../../services/settings/setting.ts';
import type { Endpoint } from '../../web/endpoints/endpoint.ts';
import type { RawRoutes } from '../../web/endpoints/raw-routes.ts';
import type { VersionPlan } from '../../web/endpoints/route.ts';
import type { ContentSources } from '../../web/http/content-policy.ts';
import type { MenuEntry } from '../../web/shell/menus.ts';
import type { SlotContribution } from '../../web/shell/slots.ts';
import type { Command } from './command.ts';

/** What `mortise backup` saves of a module besides its own schema. */
export interface BackupScope {
  /** Further schemas that its migrations or its libraries create. */
  readonly schemas?: readonly string[];
  /** The folder that `--files` saves, unless the configuration stores its files elsewhere. */
  folder?(config: Pick<Config, 'dataDir' | 'read'>): string | undefined;
}

/** All that a module adds to the app, besides what is found in its folders by convention. */
export interface ModuleDefinition {
  /** Lower-case words joined by hyphens. Names its schema, permissions, messages and pages. */
  readonly name: string;
  /** The version that admins see. Default: that of its package. */
  readonly version?: string;
  /** What the paths of its API endpoints start with. Default: `/api/<name>`. */
  readonly routePrefix?: string;
  /** What the paths of its views and actions start with. Default: `/<name>`. */
  readonly viewPrefix?: string;
  /** Among modules that do not depend on each other, the lower starts first. Default: 0. */
  readonly order?: number;
  /** When a version of its API was deprecated, and when it will be removed. */
  readonly apiVersions?: Readonly<Record<number, VersionPlan>>;
  /** Its permissions, from `definePermissions`. */
  readonly permissions?: PermissionSet;
  /** Its services, from `provide`. One for a built-in contract replaces the built-in service. */
  readonly provides?: readonly Provider[];
  /** The events that it publishes, for `mortise graph`. */
  readonly publishes?: readonly EventType[];
  /** Its event handlers, from `subscribe`. */
  readonly subscribers?: readonly Subscriber[];
  /** Its job handlers, from `handleJob`. */
  readonly jobs?: readonly JobHandler[];
  /** Its lists, from `defineList`. */
  readonly lists?: readonly List[];
  /**
   * Returns endpoints to add for each list of the app, by a verb that names them, such as `export`.
   * One whose route a module declares itself is left out.
   */
  listEndpoints?(list: List): Readonly<Record<string, Endpoint | undefined>>;
  /** The rate limit policies that its endpoints use, so that admins can tune them. */
  readonly rateLimits?: readonly RateLimit[];
  /** Its mail templates, by their names in `src/mail/`. */
  readonly mails?: Readonly<Record<string, MailDescription>>;
  /** The links that it adds to the menus. */
  readonly menu?: readonly MenuEntry[];
  /** The components that it adds to other modules' pages. */
  readonly slots?: readonly SlotContribution[];
  /** The other origins that its pages load from, by directive, such as `frame-src`. */
  readonly csp?: ContentSources;
  /** Its settings, from `defineSetting`. */
  readonly settings?: readonly Setting[];
  /** Its feature flags, from `defineFlag`. */
  readonly flags?: readonly Flag[];
  /**
   * Koa middleware that runs before the caller is known, with no user, tenant or unit of work in
   * scope. Health checks, metrics and assets do not pass it.
   */
  readonly earlyMiddleware?: readonly Using<Middleware>[];
  /** Koa middleware around every module's routes, once the caller is known. */
  readonly middleware?: readonly Using<Middleware>[];
  /** Plain Koa routes, from `rawRoutes`. */
  readonly router?: RawRoutes;
  /** Endpoints beyond those that are found in `src/endpoints/`. */
  readonly endpoints?: readonly Endpoint[];
  /** While one of these returns false, throws or takes 3 s, `/health/ready` responds with 503. */
  readonly healthChecks?: Readonly<Record<string, Using>>;
  /** Checks of what the host can serve without. A failure is reported, and the host stays ready. */
  readonly optionalHealthChecks?: Readonly<Record<string, Using>>;
  /** Functions that insert sample data. `mortise seed` runs them. */
  readonly seeders?: readonly Using[];
  /**
   * Seeders that run once for the database, just before its `onStart`, with no tenant or user. Each
   * is recorded under its key, so a renamed one runs again. A throw stops the boot.
   */
  readonly databaseSeeders?: Readonly<Record<string, Using>>;
  /**
   * Seeders that run once for each tenant, with no user: in the unit of work that creates it, or at
   * the boot for one that exists. Each is recorded under its key. A throw stops either.
   */
  readonly tenantSeeders?: Readonly<Record<string, Using>>;
  /** Its commands, from `command`. Each runs as `mortise <module> <key>`. */
  readonly commands?: Readonly<Record<string, Command>>;
  /** What `mortise backup` saves besides its own schema. */
  readonly backup?: BackupScope;
  /** Runs after the migrations, as one unit of work. A throw stops the boot. */
  readonly onStart?: Using;
  /** Runs at shutdown, in reverse start order, as one unit of work. */
  readonly onStop?: Using;
}

/**
 * Defines a module, as the default export of its `src/module.ts`. Its endpoints, models,
 * migrations, messages and pages are found in the folders beside that file. Mistakes in the
 * definition stop the boot, and `mortise doctor` lists them.
 *
 * @example
 * ```ts
 * import { defineModule } from '@mortise/core';
 * import { can } from '@mortise/orders/contracts';
 *
 * export default defineModule({
 *   name: 'orders',
 *   permissions: can,
 *   menu: [
 *     { section: 'appSidebar', label: 'orders.menu.orders', href: '/orders', permission: can.view },
 *   ],
 * });
 * ```
 */
export function defineModule(definition: ModuleDefinition): ModuleDefinition {
  return definition;
}
