import { currentTenantId, withTenant } from '@mortise/db';
import { ForbiddenError, UnauthenticatedError } from '../../kernel/errors/domain-errors.ts';
import type { Access } from './access.ts';
import { type Caller, currentCaller, currentGrants } from './caller.ts';
import type { GrantSet, Tenant, User } from './identity.ts';
import { type Level, PLATFORM } from './level.ts';
import { covers, type Permission } from './permissions.ts';

export class CallerAccess implements Access {
  readonly #permissions: Map<string, Permission>;
  readonly #requiredLevels = new WeakMap<Caller, Level>();

  constructor(permissions: readonly Permission[]) {
    this.#permissions = new Map(permissions.map((permission) => [permission.name, permission]));
  }

  get user(): User | undefined {
    return currentCaller()?.identity?.user;
  }

  get sessionId(): string | undefined {
    return currentCaller()?.identity?.sessionId;
  }

  get requestId(): string | undefined {
    return currentCaller()?.requestId;
  }

  get signedInAt(): Date | undefined {
    return currentCaller()?.identity?.signedInAt;
  }

  get isDelegated(): boolean {
    return !!currentCaller()?.identity?.limitedTo;
  }

  get tenant(): Tenant | undefined {
    const id = currentTenantId();
    if (id === undefined || id === PLATFORM) return undefined;
    const entered = currentCaller()?.tenant;
    return entered?.id === id ? entered : { id, name: id };
  }

  get requiredLevel(): Level | undefined {
    const caller = currentCaller();
    return caller && this.#requiredLevels.get(caller);
  }

  can(name: string): boolean {
    const permission = this.#permissions.get(name);
    const { tenant, platform } = currentGrants();
    return (
      !!permission && (covers(platform, name) || (!permission.platform && covers(tenant, name)))
    );
  }

  require(permission: string): void {
    const caller = currentCaller();
    const level = this.#permissions.get(permission)?.platform ? 'platform' : 'tenant';
    if (caller) this.#requiredLevels.set(caller, level);
    if (!this.can(permission))
      throw new ForbiddenError('core.errors.missingPermission', { values: { permission } });
  }

  requireUser(): User {
    if (!this.user) throw new UnauthenticatedError();
    return this.user;
  }

  requireTenant(): Tenant {
    if (!this.tenant) throw new ForbiddenError('core.errors.tenantMissing');
    return this.tenant;
  }

  async at<T>(level: Level, platformPermission: string, work: () => PromiseLike<T>): Promise<T> {
    if (level === 'tenant') return work();
    this.require(platformPermission);
    return withTenant(PLATFORM, work);
  }

  holds({ tenant = [], platform = [] }: Partial<GrantSet>): boolean {
    const own = currentGrants();
    // A wildcard also gives what is added later, so only a wildcard as wide covers it.
    return (
      platform.every((grant) => covers(own.platform, grant)) &&
      tenant.every((grant) => covers(own.platform, grant) || covers(own.tenant, grant))
    );
  }
}
