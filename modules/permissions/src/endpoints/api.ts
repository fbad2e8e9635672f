import { Access, endpoint, Registry } from '@mortise/core';
import { AtLevel } from '@mortise/core/contracts';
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

export const listPermissions = endpoint({
  ...reads,
  route: 'GET /',
  returns: Catalog,
  handle: (input) => catalogOf(input, input.query.level),
});

export const listRoles = endpoint({
  ...reads,
  route: 'GET /roles',
  returns: z.array(RoleOut),
  handle: ({ query, roles }) => roles.list(query.level),
});

export const getRole = endpoint({
  ...reads,
  route: 'GET /roles/:id',
  returns: RoleOut,
  handle: ({ query, params, roles }) => roles.get(query.level, params.id),
});

export const createRole = endpoint({
  ...writes,
  route: 'POST /roles',
  body: RoleCreate,
  returns: RoleOut,
  status: 201,
  handle: ({ query, body, roles }) => roles.create(query.level, body),
});

export const updateRole = endpoint({
  ...writes,
  route: 'PATCH /roles/:id',
  body: RoleUpdate,
  returns: RoleOut,
  handle: ({ query, params, body, roles }) => roles.update(query.level, params.id, body),
});

export const deleteRole = endpoint({
  ...writes,
  route: 'DELETE /roles/:id',
  handle: ({ query, params, roles }) => roles.delete(query.level, params.id),
});

export const getUserGrants = endpoint({
  ...reads,
  route: 'GET /users/:id',
  returns: UserGrants,
  handle: async ({ query: { level }, params, roles, people }) => {
    const person = await people.get(level, params.id);
    return roles.grantsOf(level, person.id);
  },
});

export const setUserGrants = endpoint({
  ...writes,
  route: 'PUT /users/:id',
  body: UserGrants,
  handle: async ({ query: { level }, params, body, roles, people }) => {
    const person = await people.get(level, params.id);
    await roles.assign(level, person.id, body);
  },
});
