import {
  Access,
  Authenticator,
  Caches,
  Config,
  CorsOrigins,
  defineModule,
  handleJob,
  Logger,
  provide,
  provideFrom,
  Registry,
  rawRoutes,
  Secrets,
  TenantStatus,
  Translator,
  UserDirectory,
  UserLookup,
} from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { z } from 'zod';
import { pruneArtifacts } from './adapter.ts';
import { authenticateBearer } from './bearer.ts';
import { ClientOrigins, Origins } from './client-origins.ts';
import { ClientService } from './client-service.ts';
import { can, OidcClients } from './contracts.ts';
import { grants } from './grants.ts';
import { KeyRing, Keys } from './keys.ts';
import { OidcServer, Server } from './server.ts';

export default defineModule({
  name: 'oidc',
  routePrefix: '/api/oidc',
  viewPrefix: '/admin/oidc',
  permissions: can,
  provides: [
    provide(Keys, { caches: Caches, secrets: Secrets }, (uses) => new KeyRing(uses)),
    provide(
      Server,
      {
        keys: Keys,
        config: Config,
        users: UserDirectory,
        tenants: TenantStatus,
        translator: Translator,
        logger: Logger,
        access: Access,
        registry: Registry,
      },
      (uses) => new OidcServer(uses),
    ),
    provide(Origins, { caches: Caches, tenants: TenantStatus }, (uses) => new ClientOrigins(uses)),
    provideFrom(CorsOrigins, Origins),
    grants,
    provide(
      OidcClients,
      { access: Access, registry: Registry, origins: Origins },
      (uses) => new ClientService(uses),
    ),
    provide(
      Authenticator,
      { server: Server, users: UserLookup, tenants: TenantStatus },
      (uses) => ({
        authenticate: (ctx) => authenticateBearer(uses, ctx),
      }),
    ),
  ],
  router: rawRoutes({
    prefix: '/',
    public: true,
    uses: { server: Server },
    mount: (router, { server }) => {
      router.all(['/.well-known/openid-configuration', '/oidc/*rest'], (ctx) => server.handle(ctx));
    },
  }),
  jobs: [
    handleJob(defineJob('oidc.prune', z.object({})), {}, pruneArtifacts, { cron: '50 * * * *' }),
  ],
  menu: [
    {
      section: 'adminSidebar',
      label: 'oidc.title',
      href: '/admin/oidc',
      icon: 'key',
      permission: can.manage,
      order: 50,
    },
  ],
});
