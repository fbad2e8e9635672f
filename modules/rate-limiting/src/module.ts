import {
  Caches,
  Config,
  defineModule,
  handleJob,
  Logger,
  provide,
  provideFrom,
  RateLimiter,
  Registry,
  Translator,
  using,
} from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { z } from 'zod';
import { can, RateLimits } from './contracts.ts';
import { Counters, pruneCounters, RequestCounters } from './counters.ts';
import { Limiter, LimiterService } from './limiter.ts';

export default defineModule({
  name: 'rate-limiting',
  routePrefix: '/api/rate-limits',
  viewPrefix: '/admin/rate-limits',
  permissions: can,
  provides: [
    provide(RequestCounters, { config: Config, logger: Logger }, (uses) => new Counters(uses)),
    provide(
      Limiter,
      { caches: Caches, counters: RequestCounters, registry: Registry, translator: Translator },
      (uses) => new LimiterService(uses),
    ),
    provideFrom(RateLimiter, Limiter),
    provideFrom(RateLimits, Limiter),
  ],
  jobs: [
    handleJob(defineJob('rate-limiting.prune', z.object({})), {}, pruneCounters, {
      cron: '10 * * * *',
    }),
  ],
  optionalHealthChecks: {
    store: using({ counters: RequestCounters }, ({ counters }) => counters.check()),
  },
  menu: [
    {
      section: 'adminSidebar',
      label: 'rate-limiting.title',
      href: '/admin/rate-limits',
      icon: 'gauge',
      permission: can.manage,
      order: 40,
    },
  ],
});
