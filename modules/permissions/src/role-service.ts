import {
  type Access,
  covers,
  ForbiddenError,
  InvalidError,
  NotFoundError,
  type Registry,
} from '@mortise/core';
import type { Level } from '@mortise/core/contracts';
import { Repository } from '@mortise/db';
import { can, type RoleCreate, type Roles, type RoleUpdate, type UserGrants } from './contracts.ts';
import type { GrantStore } from './grant-store.ts';
import { withLastAdminCheck } from './last-admin.ts';
import { Assignment, DirectGrant, Role } from './models/role.ts';

const roles = new Repository(Role, {
  notFound: () => new NotFoundError('permissions.errors.noRole'),
});

interface Dependencies {
  store: GrantStore;
  access: Access;
  registry: Registry;
}

export class RoleService implements Roles {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  list(level: Level): Promise<Role[]> {
    return this.#at(level, async () => Role.query().orderBy('name'));
  }

  get(level: Level, id: string): Promise<Role> {
    return this.#at(level, () => roles.get(id));
  }

  grantsOf(level: Level, userId: string): Promise<UserGrants> {
    return this.#at(level, async () => ({
      roleIds: (await Assignment.query().where({ userId })).map(({ roleId }) => roleId),
      permissions: (await DirectGrant.query().findOne({ userId }))?.permissions ?? [],
    }));
  }

  create(level: Level, { name, permissions }: RoleCreate): Promise<Role> {
    return this.#at(level, () =>
      roles.create({ name, permissions: this.#validateGrants(level, permissions) }),
    );
  }

  update(level: Level, id: string, input: RoleUpdate): Promise<Role> {
    return this.#changeRole(level, async () => {
      const { permissions } = await roles.get(id);
      return roles.update(id, {
        ...input,
        permissions: this.#validateGrants(level, input.permissions ?? permissions, permissions),
      });
    });
  }

  delete(level: Level, id: string): Promise<void> {
    return this.#changeRole(level, async () => {
      this.#requireHeld(level, (await roles.get(id)).permissions);
      await Assignment.query().where({ roleId: id }).delete();
      await roles.delete(id);
    });
  }

  assign(level: Level, userId: string, wanted: UserGrants): Promise<void> {
    return this.#changeUserGrants(level, userId, async () => {
      const current = await this.grantsOf(level, userId);
      const currentIds = new Set(current.roleIds);
      const wantedIds = new Set(wanted.roleIds.map((id) => id.toLowerCase()));
      const involvedIds = currentIds.union(wantedIds);
      const involved = await Role.query().findByIds([...involvedIds]);
      if (involved.length < involvedIds.size)
        throw new InvalidError('permissions.errors.noRole', { field: 'roleIds' });
      this.#requireHeld(
        level,
        involved.flatMap(({ permissions }) => permissions),
      );
      const permissions = this.#validateGrants(level, wanted.permissions, current.permissions);

      await Assignment.query()
        .where({ userId })
        .whereNotIn('roleId', [...wantedIds])
        .delete();
      for (const roleId of wantedIds.difference(currentIds))
        await Assignment.query().insert({ userId, roleId });
      if (permissions.length === 0) await DirectGrant.query().where({ userId }).delete();
      else await DirectGrant.query().insert({ userId, permissions }).onConflict('userId').merge();
    });
  }

  #at<T>(level: Level, work: () => Promise<T>): Promise<T> {
    return this.#uses.access.at(level, can.platform, work);
  }

  /** Any user may have the role, so everyone's cached grants are invalidated. */
  #changeRole<T>(level: Level, work: () => Promise<T>): Promise<T> {
    const { store, access } = this.#uses;
    return this.#at(level, async () => {
      const result = await withLastAdminCheck(access, work);
      await store.forget();
      return result;
    });
  }

  #changeUserGrants(level: Level, userId: string, work: () => Promise<void>): Promise<void> {
    const { store, access } = this.#uses;
    return this.#at(level, async () => {
      await withLastAdminCheck(access, work);
      await store.forget(userId);
    });
  }

  /** A grant of a module that has since been removed may stay, but none can be added. */
  #validateGrants(
    level: Level,
    wanted: readonly string[],
    current: readonly string[] = [],
  ): string[] {
    const grantable = this.#uses.registry.permissions.filter(
      ({ platform }) => level === 'platform' || !platform,
    );
    const unknown = wanted.find(
      (grant) => !current.includes(grant) && !grantable.some(({ name }) => covers([grant], name)),
    );
    if (unknown !== undefined)
      throw new InvalidError('permissions.errors.unknown', {
        field: 'permissions',
        values: { grant: unknown },
      });
    this.#requireHeld(level, [...current, ...wanted]);
    return [...new Set(wanted)].sort();
  }

  #requireHeld(level: Level, grants: readonly string[]): void {
    const notHeld = grants.find((grant) => !this.#uses.access.holds({ [level]: [grant] }));
    if (notHeld)
      throw new ForbiddenError('permissions.errors.beyondOwn', { values: { grant: notHeld } });
  }
}
