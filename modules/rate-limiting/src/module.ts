import {
  Caches,
  Config,
  defineModule,
  handleJob,
  provide,
  provideFrom,
  RateLimiter,
  Registry,
  Translator,
} from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { z } from 'zod';
import { can, RateLimits } from './contracts.ts';
import { Counters, pruneCounters } from './counters.ts';
import { Limiter, LimiterService } from './limiter.ts';

export default defineModule({
  name: 'rate-limiting',
  routePrefix: '/api/rate-limits',
  viewPrefix: '/admin/rate-limits',
  permissions: can,
  provides: [
    provide(
      Limiter,
      { caches: Caches, config: Config, registry: Registry, translator: Translator },
      (uses) => new LimiterService(uses, new Counters(uses.config)),
    ),
    provideFrom(RateLimiter, Limiter),
    provideFrom(RateLimits, Limiter),
  ],
  jobs: [
    handleJob(defineJob('rate-limiting.prune', z.object({})), {}, pruneCounters, {
      cron: '10 * * * *',
    }),
  ],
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
