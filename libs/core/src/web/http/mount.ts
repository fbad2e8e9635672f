import type { IncomingMessage } from 'node:http';
import type { Context } from 'koa';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import type { Identity, Tenant, User } from '../../services/access/identity.ts';

/** One of the existing app's users, in Mortise's terms. */
export interface Principal {
  /** Who they are. A numeric id is turned into a string. */
  readonly user: User;
  /** Permission names or wildcards, held in the tenant. Default: what `Grants` returns. */
  readonly permissions?: readonly string[];
  /** The tenant that they work in, while tenancy is on. Default: what `TenantResolver` returns. */
  readonly tenant?: Tenant;
  /** Identifies their session, so that the tenant chosen in the switcher ends with it. */
  readonly sessionId?: string;
  /** When they last proved who they are. OIDC's `max_age` and `prompt=login` are refused without it. */
  readonly signedInAt?: Date;
}

interface RequestDetails {
  /** The request object of the existing app's framework. */
  readonly source: unknown;
  readonly isBelowBase: boolean;
}

type Identify = (source: never) => Promise<Principal | undefined> | Principal | undefined;

/** What an app needs to know of the existing app that it is mounted in. */
export class Mount {
  readonly hasPages: boolean;
  /** Without a trailing slash, and so empty for the whole site. */
  readonly basePath: string;
  readonly #identify?: Identify;
  readonly #requests = new WeakMap<IncomingMessage, RequestDetails>();

  constructor(ui: string | undefined, identify?: Identify) {
    if (ui !== undefined && !/^(\/\w[\w.-]*)*\/?$/.test(ui || '?'))
      throw new SetupError(`ui must be a path such as "/admin" or "/", and "${ui}" is not.`);
    this.hasPages = ui !== undefined;
    this.basePath = ui?.replace(/\/$/, '') ?? '';
    this.#identify = identify;
  }

  register(request: IncomingMessage, details: RequestDetails): void {
    this.#requests.set(request, details);
  }

  async identify({ req }: Context): Promise<Identity | undefined> {
    const principal = await this.#identify?.(this.#requests.get(req)?.source as never);
    if (!principal) return undefined;
    const { user, tenant, permissions, sessionId, signedInAt } = principal;
    if (signedInAt != null && !(signedInAt instanceof Date && signedInAt.getTime() >= 0))
      throw new TypeError('identify must return signedInAt as a valid Date, or leave it out.');
    // An app's integer keys are easily passed as they are.
    return {
      user: { ...user, id: String(user.id) },
      tenant: tenant && { ...tenant, id: String(tenant.id) },
      sessionId: sessionId ? String(sessionId) : undefined,
      signedInAt,
      grants: permissions && { tenant: permissions, platform: [] },
    };
  }

  isBelowBase(request: IncomingMessage): boolean {
    return !!this.#requests.get(request)?.isBelowBase;
  }
}
