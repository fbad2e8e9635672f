import type { Middleware } from 'koa';
import type { Config } from '../../kernel/config/config.ts';
import type { Provider, Using } from '../../kernel/injection/contract.ts';
import type { MessageKey, SlotComponentName } from '../../kernel/names/names.ts';
import type { Gate } from '../../services/access/access-rule.ts';
import type { PermissionSet } from '../../services/access/permissions.ts';
import type { EventType, Subscriber } from '../../services/events/event.ts';
import type { JobHandler } from '../../services/jobs/job.ts';
import type { RateLimit } from '../../services/rate-limits/rate-limit.ts';
import type { Flag } from '../../services/settings/flag.ts';
import type { Setting } from '../../services/settings/setting.ts';
import type { VersionPlan } from '../../web/endpoints/api-versions.ts';
import type { Endpoint } from '../../web/endpoints/endpoint.ts';
import type { RawRoutes } from '../../web/endpoints/raw-routes.ts';
import type { IconName, MenuSection } from '../../web/shell/shell.ts';
import type { MailDescription } from '../loading/read-mail-templates.ts';
import type { Command } from './command.ts';

export interface MenuEntry extends Gate {
  readonly section: MenuSection;
  readonly label: MessageKey;
  readonly href: string;
  readonly icon?: IconName;
  readonly order?: number;
  readonly group?: MessageKey;
  /** In the user dropdown: submits to an action instead of visiting a page. */
  readonly method?: 'post';
  /** A further condition, beyond sign-in, permission and flag. */
  readonly shownIf?: Using<boolean | Promise<boolean>>;
}

/** Puts a component of `src/slots/` into a place that another module's page offers. */
export interface SlotContribution extends Gate {
  readonly slot: string;
  readonly component: SlotComponentName;
  /** For slots that are drawn as tabs. */
  readonly label?: MessageKey;
  readonly order?: number;
}

/** What `mortise backup` saves of a module besides its own schema. */
export interface BackupScope {
  /** Further schemas that its migrations or its libraries make. */
  readonly schemas?: readonly string[];
  /** The folder that `--files` saves, unless the configuration keeps its files elsewhere. */
  folder?(config: Pick<Config, 'dataDir' | 'read'>): string | undefined;
}

export interface ModuleDefinition {
  /** Lower-case words joined by hyphens. Names its schema, permissions, strings and pages. */
  readonly name: string;
  /** Default: the version of its package. */
  readonly version?: string;
  /** Default: `/api/<name>`. */
  readonly routePrefix?: string;
  /** Default: `/<name>`. */
  readonly viewPrefix?: string;
  /** Among modules that do not depend on each other, the lower starts first. */
  readonly order?: number;
  /** When a version of its API was deprecated, and when it goes. */
  readonly apiVersions?: Readonly<Record<number, VersionPlan>>;
  readonly permissions?: PermissionSet;
  readonly provides?: readonly Provider[];
  readonly publishes?: readonly EventType[];
  readonly subscribers?: readonly Subscriber[];
  readonly jobs?: readonly JobHandler[];
  readonly rateLimits?: readonly RateLimit[];
  /** By the names of the templates in `src/mail/`. */
  readonly mails?: Readonly<Record<string, MailDescription>>;
  readonly menu?: readonly MenuEntry[];
  readonly slots?: readonly SlotContribution[];
  readonly settings?: readonly Setting[];
  readonly flags?: readonly Flag[];
  /** Koa middleware around every module's routes, once the caller is known. */
  readonly middleware?: readonly Using<Middleware>[];
  readonly router?: RawRoutes;
  /** Beyond those that are found in `src/endpoints/`. */
  readonly endpoints?: readonly Endpoint[];
  /** While one fails, `/health/ready` answers 503. */
  readonly healthChecks?: Readonly<Record<string, Using>>;
  /** For what the host can serve without. A failure is reported, and the host stays ready. */
  readonly optionalHealthChecks?: Readonly<Record<string, Using>>;
  /** Run by `mortise seed`. */
  readonly seeders?: readonly Using[];
  /** Run as `mortise <module> <command>`. */
  readonly commands?: Readonly<Record<string, Command>>;
  readonly backup?: BackupScope;
  readonly onStart?: Using;
  readonly onStop?: Using;
}

export function defineModule(definition: ModuleDefinition): ModuleDefinition {
  return definition;
}
