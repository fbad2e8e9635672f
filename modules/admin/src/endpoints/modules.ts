import { action, back, endpoint, Health, PageReleases, Registry, view } from '@mortise/core';
import { z } from 'zod';
import { can } from '../contracts.ts';

const Modules = z.array(
  z.object({
    name: z.string(),
    version: z.string(),
    dependsOn: z.array(z.string()).readonly(),
    routes: z
      .array(z.object({ method: z.string(), path: z.string(), access: z.string() }))
      .readonly(),
    applied: z.array(z.string()).readonly(),
    pending: z.array(z.string()).readonly(),
    checks: z.array(z.object({ name: z.string(), healthy: z.boolean() })),
  }),
);

const Release = z.object({
  id: z.int(),
  module: z.string(),
  tenants: z.array(z.string()).readonly().nullable(),
  note: z.string().nullable(),
  publishedAt: z.date(),
  rolledBackBy: z.string().nullable(),
  state: z.enum(['served', 'replaced', 'rolledBack', 'superseded', 'unfit']),
  differences: z.array(z.string()).readonly(),
});

const uses = { registry: Registry, health: Health };

async function describeModules({
  registry,
  health,
}: {
  registry: Registry;
  health: Health;
}): Promise<z.output<typeof Modules>> {
  const [migrations, checks] = await Promise.all([registry.migrations(), health.check()]);
  return registry.modules.map((module) => ({
    applied: [],
    pending: [],
    ...migrations.find((status) => status.module === module.name),
    ...module,
    checks: checks.filter((check) => check.module === module.name),
  }));
}

export const hub = view({ route: 'GET /', page: 'admin/hub', permission: can.view });

export const listModules = endpoint({
  route: 'GET /modules',
  permission: can.modules,
  returns: Modules,
  uses,
  handle: describeModules,
});

export const modules = view({
  route: 'GET /modules',
  page: 'admin/modules',
  permission: can.modules,
  props: { modules: Modules, releases: z.array(Release).readonly() },
  uses: { ...uses, releases: PageReleases },
  handle: (services) => ({
    modules: () => describeModules(services),
    releases: () => services.releases.list(),
  }),
});

export const rollBack = action({
  route: 'POST /modules/releases/:id/rollback',
  permission: can.rollBackPages,
  uses: { releases: PageReleases },
  async handle({ params, releases }) {
    await releases.rollBack(Number(params.id));
    return back({ success: 'admin.releases.rolledBack' });
  },
});
