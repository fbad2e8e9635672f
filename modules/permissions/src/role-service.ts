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
import { keepingAnAdmin } from './last-admin.ts';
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
      roles.create({ name, permissions: this.#checked(level, [], permissions) }),
    );
  }

  update(level: Level, id: string, input: RoleUpdate): Promise<Role> {
    return this.#change(level, undefined, async () => {
      const { permissions } = await roles.get(id);
      return roles.update(id, {
        ...input,
        permissions: this.#checked(level, permissions, input.permissions ?? permissions),
      });
    });
  }

  delete(level: Level, id: string): Promise<void> {
    return this.#change(level, undefined, async () => {
      this.#requireHeld(level, (await roles.get(id)).permissions);
      await Assignment.query().where({ roleId: id }).delete();
      await roles.delete(id);
    });
  }

  assign(level: Level, userId: string, wanted: UserGrants): Promise<void> {
    return this.#change(level, userId, async () => {
      const current = await this.grantsOf(level, userId);
      const [had, gets] = [
        new Set(current.roleIds),
        new Set(wanted.roleIds.map((id) => id.toLowerCase())),
      ];
      const involved = await Role.query().findByIds([...had.union(gets)]);
      if (involved.length < had.union(gets).size)
        throw new InvalidError('permissions.errors.noRole', { field: 'roleIds' });
      this.#requireHeld(
        level,
        involved.flatMap(({ permissions }) => permissions),
      );
      const permissions = this.#checked(level, current.permissions, wanted.permissions);

      await Assignment.query()
        .where({ userId })
        .whereNotIn('roleId', [...gets])
        .delete();
      for (const roleId of gets.difference(had))
        await Assignment.query().insert({ userId, roleId });
      if (permissions.length === 0) await DirectGrant.query().where({ userId }).delete();
      else await DirectGrant.query().insert({ userId, permissions }).onConflict('userId').merge();
    });
  }

  #at<T>(level: Level, work: () => Promise<T>): Promise<T> {
    return this.#uses.access.at(level, can.platform, work);
  }

  #change<T>(level: Level, userId: string | undefined, work: () => Promise<T>): Promise<T> {
    const { store, access } = this.#uses;
    return this.#at(level, async () => {
      const result = await keepingAnAdmin(access, work);
      await store.forget(userId);
      return result;
    });
  }

  /** A grant of a module that has since been removed may stay, but none can be added. */
  #checked(level: Level, before: readonly string[], after: readonly string[]): string[] {
    const grantable = this.#uses.registry.permissions.filter(
      ({ platform }) => level === 'platform' || !platform,
    );
    const unknown = after.find(
      (grant) => !before.includes(grant) && !grantable.some(({ name }) => covers([grant], name)),
    );
    if (unknown !== undefined)
      throw new InvalidError('permissions.errors.unknown', {
        field: 'permissions',
        values: { grant: unknown },
      });
    this.#requireHeld(level, [...before, ...after]);
    return [...new Set(after)].sort();
  }

  #requireHeld(level: Level, grants: readonly string[]): void {
    const beyond = grants.find((grant) => !this.#uses.access.holds({ [level]: [grant] }));
    if (beyond)
      throw new ForbiddenError('permissions.errors.beyondOwn', { values: { grant: beyond } });
  }
}
