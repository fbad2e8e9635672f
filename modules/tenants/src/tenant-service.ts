import { ConflictError, type Events, NotFoundError, type Seeders } from '@mortise/core';
import type { ListQuery, Paged } from '@mortise/core/contracts';
import { Repository } from '@mortise/db';
import {
  type TenantCreate,
  TenantCreated,
  type TenantOut,
  type Tenants,
  type TenantUpdate,
} from './contracts.ts';
import type { TenantDirectory } from './directory.ts';
import { Hostname, Tenant } from './models/tenant.ts';

const tenants = new Repository(Tenant, {
  sortable: ['name', 'slug', 'active'],
  searchable: ['name', 'slug'],
});

interface Dependencies {
  directory: TenantDirectory;
  events: Events;
  seeders: Seeders;
}

export class TenantService implements Tenants {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async page(query: ListQuery): Promise<Paged<TenantOut>> {
    const page = await tenants.page(query);
    return { ...page, items: await withHostnames(page.items) };
  }

  async get(slug: string): Promise<TenantOut> {
    const [tenant] = await withHostnames([await getBySlug(slug)]);
    return tenant as TenantOut;
  }

  async create({ hostnames, ...fields }: TenantCreate): Promise<TenantOut> {
    const { slug } = await tenants.create(fields);
    const tenant = await this.#saveHostnamesAndReload(slug, hostnames);
    await this.#uses.seeders.seedTenant(slug);
    await this.#uses.events.publish(TenantCreated, { slug });
    return tenant;
  }

  async update(slug: string, { hostnames, ...fields }: TenantUpdate): Promise<TenantOut> {
    const { id } = await getBySlug(slug);
    const tenant = await tenants.update(id, fields);
    return this.#saveHostnamesAndReload(tenant.slug, hostnames);
  }

  async #saveHostnamesAndReload(slug: string, hostnames: string[] | undefined): Promise<TenantOut> {
    if (hostnames) await setHostnames(slug, [...new Set(hostnames)]);
    await this.#uses.directory.forgetTenant(slug);
    return this.get(slug);
  }
}

async function getBySlug(slug: string): Promise<Tenant> {
  const tenant = await Tenant.query().findOne({ slug: slug.toLowerCase() });
  if (tenant) return tenant;
  throw new NotFoundError('tenants.errors.notFound');
}

async function withHostnames(list: Tenant[]): Promise<TenantOut[]> {
  const rows = await Hostname.query()
    .whereIn(
      'slug',
      list.map(({ slug }) => slug),
    )
    .orderBy('hostname');
  return list.map(({ slug, name, active }) => ({
    slug,
    name,
    active,
    hostnames: rows.filter((row) => row.slug === slug).map(({ hostname }) => hostname),
  }));
}

async function setHostnames(slug: string, hostnames: string[]): Promise<void> {
  const existing = await Hostname.query().whereIn('hostname', hostnames);
  const taken = existing.find((row) => row.slug !== slug);
  if (taken)
    throw new ConflictError('tenants.errors.hostnameTaken', {
      field: 'hostnames',
      values: { hostname: taken.hostname },
    });
  await Hostname.query().where({ slug }).whereNotIn('hostname', hostnames).delete();
  for (const hostname of hostnames) {
    if (!existing.some((row) => row.hostname === hostname))
      await Hostname.query().insert({ slug, hostname });
  }
}
