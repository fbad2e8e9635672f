import { defineContract } from '../../kernel/injection/contract.ts';

/** Sets up a tenant's data, for code that creates tenants. The tenants module calls it itself. */
export interface Seeders {
  /**
   * Runs the modules' `tenantSeeders` that have not yet run for this tenant, all or nothing, in the
   * caller's unit of work.
   *
   * @throws Error that names the seeder, with its error as the cause, if one fails.
   * @throws TenantError if `tenantId` is blank.
   */
  seedTenant(tenantId: string): Promise<void>;
}

/** Injects the runner of the modules' `tenantSeeders`. Every app has it. */
export const Seeders = defineContract<Seeders>('core.seeders');
