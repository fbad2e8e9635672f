import type { IncomingMessage } from 'node:http';
import type { Context } from 'koa';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import type { Identity, Tenant, User } from '../../services/access/identity.ts';

/** One of the existing app's users, in Mortise's terms. */
export interface Principal {
  readonly user: User;
  /** Names or wildcards, held in the tenant. Without them, the permissions module is asked. */
  readonly permissions?: readonly string[];
  /** Counts while tenancy is on. */
  readonly tenant?: Tenant;
}

interface Visit {
  /** What the existing app's framework calls a request. */
  readonly source: unknown;
  readonly isBelowBase: boolean;
}

type Identify = (source: never) => Promise<Principal | undefined> | Principal | undefined;

/** What an app needs to know of the existing app that it is mounted in. */
export class Mount {
  readonly hasPages: boolean;
  /** Without a closing slash, and so empty for the whole site. */
  readonly basePath: string;
  readonly #identify?: Identify;
  readonly #visits = new WeakMap<IncomingMessage, Visit>();

  constructor(ui: string | undefined, identify?: Identify) {
    if (ui !== undefined && !/^(\/\w[\w.-]*)*\/?$/.test(ui || '?'))
      throw new SetupError(`ui must be a path such as "/admin" or "/", and "${ui}" is not.`);
    this.hasPages = ui !== undefined;
    this.basePath = ui?.replace(/\/$/, '') ?? '';
    this.#identify = identify;
  }

  note(request: IncomingMessage, visit: Visit): void {
    this.#visits.set(request, visit);
  }

  async identify({ req }: Context): Promise<Identity | undefined> {
    const principal = await this.#identify?.(this.#visits.get(req)?.source as never);
    if (!principal) return undefined;
    const { user, tenant, permissions } = principal;
    // An app's integer keys are easily passed as they are.
    return {
      user: { ...user, id: String(user.id) },
      tenant: tenant && { ...tenant, id: String(tenant.id) },
      grants: permissions && { tenant: permissions, platform: [] },
    };
  }

  isBelowBase(request: IncomingMessage): boolean {
    return !!this.#visits.get(request)?.isBelowBase;
  }
}

/** The address as the modules know it, or undefined if it is not below the base path. */
export function belowBase(basePath: string, url: string): string | undefined {
  const rest = url.slice(basePath.length);
  if (!url.startsWith(basePath) || !/^([/?]|$)/.test(rest)) return undefined;
  return rest.startsWith('/') ? rest : `/${rest}`;
}
