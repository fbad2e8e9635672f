import {
  defineContract,
  defineEvent,
  definePermissions,
  field,
  type ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions(
  'tenants',
  ['view', 'manage', 'viewMembers', 'manageMembers'],
  { platform: ['view', 'manage'] },
);

const lowerCase = () => z.string().trim().toLowerCase();
const Hostnames = z.array(lowerCase().check(z.hostname('tenants.errors.hostname'))).max(20);

export const TenantCreate = z.object({
  /** Marks the tenant's rows, so it never changes. */
  slug: lowerCase()
    .max(63)
    .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'tenants.errors.slug'),
  name: field.string(100),
  hostnames: Hostnames.optional(),
});
export type TenantCreate = z.output<typeof TenantCreate>;

export const TenantUpdate = z
  .object({ name: field.string(100), active: z.boolean(), hostnames: Hostnames })
  .partial();
export type TenantUpdate = z.output<typeof TenantUpdate>;

export const TenantOut = z.object({
  slug: z.string(),
  name: z.string(),
  active: z.boolean(),
  hostnames: z.array(z.string()),
});
export type TenantOut = z.output<typeof TenantOut>;

export const TenantName = TenantOut.pick({ slug: true, name: true });
export type TenantName = z.output<typeof TenantName>;

/** No more of an account than its tenant needs to know. */
export const MemberOut = z.object({ id: z.string(), name: z.string(), email: z.string() });
export type MemberOut = z.output<typeof MemberOut>;

export const TenantCreated = defineEvent('tenants.created', z.object({ slug: z.string() }), {
  level: 'platform',
});
/** Published with that tenant in scope. */
export const MemberRemoved = defineEvent('tenants.memberRemoved', z.object({ userId: z.string() }));

export interface Tenants {
  page(query: ListQuery): Promise<Paged<TenantOut>>;
  get(slug: string): Promise<TenantOut>;
  create(input: TenantCreate): Promise<TenantOut>;
  update(slug: string, input: TenantUpdate): Promise<TenantOut>;
}
export const Tenants = defineContract<Tenants>('tenants');

/** The people of the tenant in scope. */
export interface Members {
  page(query: ListQuery): Promise<Paged<MemberOut>>;
  has(userId: string): Promise<boolean>;
  add(userId: string): Promise<void>;
  remove(userId: string): Promise<void>;
}
export const Members = defineContract<Members>('tenants.members');
