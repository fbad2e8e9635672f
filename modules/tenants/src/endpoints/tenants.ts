import { action, Config, endpoint, redirect, view } from '@mortise/core';
import { ListQuery, paged } from '@mortise/core/contracts';
import { z } from 'zod';
import { can, TenantCreate, TenantOut, Tenants, TenantUpdate } from '../contracts.ts';

const uses = { tenants: Tenants };

export const listTenants = endpoint({
  route: 'GET /',
  permission: can.view,
  query: ListQuery,
  returns: paged(TenantOut),
  uses,
  handle: ({ query, tenants }) => tenants.page(query),
});

export const getTenant = endpoint({
  route: 'GET /:slug',
  permission: can.view,
  returns: TenantOut,
  uses,
  handle: ({ params, tenants }) => tenants.get(params.slug),
});

export const createTenant = endpoint({
  route: 'POST /',
  permission: can.manage,
  body: TenantCreate,
  returns: TenantOut,
  status: 201,
  uses,
  handle: ({ body, tenants }) => tenants.create(body),
});

export const updateTenant = endpoint({
  route: 'PATCH /:slug',
  permission: can.manage,
  body: TenantUpdate,
  returns: TenantOut,
  uses,
  handle: ({ params, body, tenants }) => tenants.update(params.slug, body),
});

export const browse = view({
  route: 'GET /',
  page: 'tenants/browse',
  permission: can.view,
  query: ListQuery,
  props: { tenants: paged(TenantOut), isOn: z.boolean() },
  uses: { ...uses, config: Config },
  handle: ({ query, tenants, config }) => ({
    tenants: () => tenants.page(query),
    isOn: config.multiTenant,
  }),
});

export const create = view({
  route: 'GET /create',
  page: 'tenants/create',
  permission: can.manage,
});

export const edit = view({
  route: 'GET /:slug/edit',
  page: 'tenants/edit',
  permission: can.manage,
  props: { tenant: TenantOut },
  uses,
  handle: ({ params, tenants }) => ({ tenant: () => tenants.get(params.slug) }),
});

export const store = action({
  route: 'POST /',
  permission: can.manage,
  body: TenantCreate,
  uses,
  handle: async ({ body, tenants }) => {
    await tenants.create(body);
    return redirect('/admin/tenants', { success: 'tenants.saved' });
  },
});

export const update = action({
  route: 'PUT /:slug',
  permission: can.manage,
  body: TenantUpdate,
  uses,
  handle: async ({ params, body, tenants }) => {
    await tenants.update(params.slug, body);
    return redirect('/admin/tenants', { success: 'tenants.saved' });
  },
});
