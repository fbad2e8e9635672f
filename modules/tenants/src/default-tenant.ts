import { Config, UserDirectory, using } from '@mortise/core';
import { DEFAULT_TENANT, withTenant } from '@mortise/db';
import { Members } from './contracts.ts';
import { Directory } from './directory.ts';
import { Tenant } from './models/tenant.ts';

const PAGE_SIZE = 100;

/** Data and users from before this module was installed belong to the default tenant. */
export const ensureDefaultTenant = using(
  { users: UserDirectory, members: Members, directory: Directory, config: Config },
  async ({ users, members, directory, config }) => {
    if (await Tenant.query().findOne({ slug: DEFAULT_TENANT })) return;
    await Tenant.query()
      .insert({ slug: DEFAULT_TENANT, name: config.appName })
      .onConflict('slug')
      .ignore();
    await directory.forgetTenant(DEFAULT_TENANT);
    for (let page = 1; ; page++) {
      const { items, totalCount, isCountCapped } = await users.page({ page, pageSize: PAGE_SIZE });
      for (const { id } of items) await withTenant(DEFAULT_TENANT, () => members.add(String(id)));
      const isLast = !isCountCapped && page * PAGE_SIZE >= totalCount;
      if (isLast || items.length < PAGE_SIZE) return;
    }
  },
);

/** While tenancy is off everyone joins the default tenant, so turning it on locks nobody out. */
export async function joinTenant(
  { userId, tenantId }: { userId: string; tenantId?: string },
  { members, config }: { members: Members; config: Config },
): Promise<void> {
  const slug = tenantId ?? (config.multiTenant ? undefined : DEFAULT_TENANT);
  if (slug) await withTenant(slug, () => members.add(userId));
}
