import { action, back, endpoint, Registry, redirect, view } from '@mortise/core';
import { z } from 'zod';
import { ClientCreate, ClientInput, ClientOut, can, OidcClients } from '../contracts.ts';
import { Keys } from '../keys.ts';

const adminRoute = {
  permission: can.manage,
  uses: { clients: OidcClients, keys: Keys, registry: Registry },
};
const grantable = (registry: Registry) =>
  registry.permissions.flatMap(({ name, platform }) => (platform ? [] : name)).sort();

export const listClients = endpoint({
  ...adminRoute,
  route: 'GET /clients',
  returns: z.array(ClientOut),
  handle: ({ clients }) => clients.list(),
});

export const createClient = endpoint({
  ...adminRoute,
  route: 'POST /clients',
  body: ClientCreate,
  returns: ClientOut.extend({ secret: z.string().optional() }),
  status: 201,
  handle: ({ body, clients }) => clients.create(body),
});

export const updateClient = endpoint({
  ...adminRoute,
  route: 'PUT /clients/:id',
  body: ClientInput,
  returns: ClientOut,
  handle: ({ params, body, clients }) => clients.update(params.id, body),
});

export const renewClientSecret = endpoint({
  ...adminRoute,
  route: 'POST /clients/:id/secret',
  returns: z.object({ secret: z.string() }),
  handle: async ({ params, clients }) => ({ secret: await clients.renewSecret(params.id) }),
});

export const deleteClient = endpoint({
  ...adminRoute,
  route: 'DELETE /clients/:id',
  handle: ({ params, clients }) => clients.delete(params.id),
});

export const rotateKeys = endpoint({
  ...adminRoute,
  route: 'POST /keys',
  handle: ({ keys }) => keys.rotate(),
});

export const clients = view({
  ...adminRoute,
  route: 'GET /',
  page: 'oidc/clients',
  props: { clients: z.array(ClientOut) },
  handle: ({ clients }) => ({ clients: () => clients.list() }),
});

export const client = view({
  ...adminRoute,
  route: 'GET /clients/:id',
  page: 'oidc/client',
  props: { client: ClientOut, grantable: z.array(z.string()) },
  handle: ({ params, clients, registry }) => ({
    client: () => clients.get(params.id),
    grantable: grantable(registry),
  }),
});

export const submitNewClient = action({
  ...adminRoute,
  route: 'POST /clients',
  body: ClientCreate,
  handle: async ({ body, clients }) => {
    const { id, secret } = await clients.create(body);
    return redirect(`/admin/oidc/clients/${id}`, { flash: { secret } });
  },
});

export const submitClient = action({
  ...adminRoute,
  route: 'PUT /clients/:id',
  body: ClientInput,
  handle: async ({ params, body, clients }) => {
    await clients.update(params.id, body);
    return back({ success: 'oidc.saved' });
  },
});

export const submitRenewal = action({
  ...adminRoute,
  route: 'POST /clients/:id/secret',
  handle: async ({ params, clients }) =>
    back({ flash: { secret: await clients.renewSecret(params.id) } }),
});

export const submitDeletion = action({
  ...adminRoute,
  route: 'DELETE /clients/:id',
  handle: ({ params, clients }) => clients.delete(params.id),
});

export const submitRotation = action({
  ...adminRoute,
  route: 'POST /keys',
  handle: async ({ keys }) => {
    await keys.rotate();
    return back({ success: 'oidc.rotated' });
  },
});
