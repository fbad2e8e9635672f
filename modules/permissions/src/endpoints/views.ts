import { Access, action, back, Registry, redirect, view } from '@mortise/core';
import { AtLevel, Level, ListQuery, paged } from '@mortise/core/contracts';
import { MemberOut } from '@mortise/tenants/contracts';
import { z } from 'zod';
import { Catalog, catalogOf } from '../catalog.ts';
import { can, RoleCreate, RoleOut, Roles, RoleUpdate, UserGrants } from '../contracts.ts';
import { People } from '../people.ts';

const reads = {
  permission: can.view,
  query: AtLevel,
  uses: { roles: Roles, people: People, registry: Registry, access: Access },
};
const writes = { ...reads, permission: can.manage };
const redirectToRoles = (level: Level) =>
  redirect(level === 'tenant' ? '/admin/roles' : '/admin/roles?level=platform', {
    success: 'permissions.saved',
  });

export const roles = view({
  ...reads,
  route: 'GET /roles',
  page: 'permissions/roles',
  props: { level: Level, roles: z.array(RoleOut) },
  handle: ({ query: { level }, roles }) => ({ level, roles: () => roles.list(level) }),
});

const editor = {
  ...writes,
  page: 'permissions/role',
  props: { level: Level, catalog: Catalog, role: RoleOut.nullable() },
} as const;

export const newRole = view({
  ...editor,
  route: 'GET /roles/create',
  handle: ({ query: { level }, ...uses }) => ({
    level,
    catalog: catalogOf(uses, level),
    role: null,
  }),
});

export const editRole = view({
  ...editor,
  route: 'GET /roles/:id',
  handle: ({ query: { level }, params, ...uses }) => ({
    level,
    catalog: catalogOf(uses, level),
    role: () => uses.roles.get(level, params.id),
  }),
});

export const submitNewRole = action({
  ...writes,
  route: 'POST /roles',
  body: RoleCreate,
  handle: async ({ query: { level }, body, roles }) => {
    await roles.create(level, body);
    return redirectToRoles(level);
  },
});

export const submitRole = action({
  ...writes,
  route: 'PUT /roles/:id',
  body: RoleUpdate,
  handle: async ({ query: { level }, params, body, roles }) => {
    await roles.update(level, params.id, body);
    return redirectToRoles(level);
  },
});

export const submitRoleDeletion = action({
  ...writes,
  route: 'DELETE /roles/:id',
  handle: async ({ query, params, roles }) => {
    await roles.delete(query.level, params.id);
    return back({ success: 'permissions.roles.deleted' });
  },
});

export const people = view({
  ...reads,
  route: 'GET /access',
  page: 'permissions/people',
  query: ListQuery.extend(AtLevel.shape),
  props: {
    level: Level,
    roles: z.array(RoleOut),
    people: paged(MemberOut.extend(UserGrants.shape)),
  },
  handle: async ({ query: { level, ...query }, roles, people }) => {
    const page = await people.page(level, query);
    const items = await Promise.all(
      page.items.map(async (person) => ({
        ...person,
        ...(await roles.grantsOf(level, person.id)),
      })),
    );
    return { level, roles: await roles.list(level), people: { ...page, items } };
  },
});

export const person = view({
  ...writes,
  route: 'GET /access/:id',
  page: 'permissions/person',
  props: {
    level: Level,
    person: MemberOut,
    grants: UserGrants,
    roles: z.array(RoleOut),
    catalog: Catalog,
  },
  handle: async ({ query: { level }, params, roles, people, ...uses }) => {
    const person = await people.get(level, params.id);
    return {
      level,
      person,
      grants: await roles.grantsOf(level, person.id),
      roles: await roles.list(level),
      catalog: catalogOf(uses, level),
    };
  },
});

export const submitGrants = action({
  ...writes,
  route: 'PUT /access/:id',
  body: UserGrants,
  handle: async ({ query: { level }, params, body, roles, people }) => {
    const person = await people.get(level, params.id);
    await roles.assign(level, person.id, body);
    return back({ success: 'permissions.saved' });
  },
});
