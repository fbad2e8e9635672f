import { USER_TABS } from '@mortise/admin/contracts';
import {
  Access,
  Authenticator,
  bearerToken,
  Caches,
  Config,
  command,
  defineModule,
  Events,
  type HttpContext,
  handleJob,
  hashToken,
  type Identity,
  type JobContext,
  Logger,
  Mailer,
  optional,
  provide,
  provideFrom,
  rawRoutes,
  Settings,
  subscribe,
  using,
} from '@mortise/core';
import { DASHBOARD_CARDS } from '@mortise/dashboard/contracts';
import { currentKnex, DEFAULT_TENANT } from '@mortise/db';
import { OrderPlaced } from '@mortise/orders/contracts';
import { PersonalData } from '@mortise/users/contracts';
import { z } from 'zod';
import { bookService, books } from './book-service.ts';
import {
  BookCount,
  BookLent,
  Books,
  Branch,
  can,
  feed,
  loanDays,
  lookups,
  Withdraw,
} from './contracts.ts';

const kiosk: Identity = {
  user: { id: 'kiosk', name: 'Kiosk' },
  tenant: { id: DEFAULT_TENANT, name: 'Default' },
  grants: { tenant: [can.view], platform: [] },
};

export default defineModule({
  name: 'library',
  routePrefix: '/api/books',
  viewPrefix: '/books',
  permissions: can,
  provides: [
    provide(Books, { events: Events, caches: Caches }, bookService),
    provideFrom(BookCount, Books),
    provide(Branch, { config: Config }, ({ config }) => ({ name: config.appName })),
    provide(Authenticator, { config: Config }, ({ config }) => {
      const { KIOSK_TOKEN } = config.read(z.object({ KIOSK_TOKEN: z.string() }));
      const isKiosk = (ctx: HttpContext) =>
        hashToken(bearerToken(ctx) ?? '') === hashToken(KIOSK_TOKEN);
      return { authenticate: (ctx) => (isKiosk(ctx) ? kiosk : undefined) };
    }),
    provide(PersonalData, {}, () => ({
      name: 'books',
      export: (userId) => books.query().where('createdBy', userId).execute(),
    })),
  ],
  publishes: [BookLent],
  subscribers: [
    subscribe(
      BookLent,
      { mailer: optional(Mailer), settings: Settings },
      async ({ title, email }, { mailer, settings }) => {
        const days: number = await settings.get(loanDays);
        await mailer?.send({ to: email, template: 'library/lent', data: { title, days } });
      },
      { durable: 'library.confirm', retries: 2 },
    ),
    subscribe(OrderPlaced, { log: Logger }, ({ orderId }, { log }) =>
      log.info({ orderId }, 'Seen'),
    ),
  ],
  jobs: [
    handleJob(Withdraw, {}, async ({ id }, _services, job: JobContext) => {
      await job.progress(50);
      await books.query().where({ id }).mixinOptions({ withdraw: true }).patch({ copies: 0 });
    }),
  ],
  mails: { lent: { sample: { title: 'Emma', days: 14 } } },
  settings: [loanDays],
  flags: [feed],
  rateLimits: [lookups],
  apiVersions: { 1: { deprecated: '2026-01-01' } },
  menu: [
    {
      section: 'appSidebar',
      label: 'library.books',
      href: '/books',
      icon: 'list',
      permission: can.view,
    },
  ],
  slots: [
    { slot: DASHBOARD_CARDS, component: 'library/card', permission: can.view },
    { slot: USER_TABS, component: 'library/card', label: 'library.books', flag: feed },
  ],
  middleware: [
    using({}, () => async (ctx, next) => {
      ctx.set('X-Library', 'open');
      await next();
    }),
  ],
  router: rawRoutes({
    prefix: '/library-export',
    permission: can.view,
    uses: { access: Access },
    mount(router, { access }) {
      router.get('/titles', async (ctx) => {
        const titles = await currentKnex('library')('library.book').orderBy('title').pluck('title');
        ctx.body = `${access.requireTenant().id}: ${titles.join()}`;
      });
    },
  }),
  healthChecks: { shelves: using({}, () => true) },
  seeders: [
    using({ service: Books }, ({ service }) => service.create({ title: 'Emma', price: '5' })),
  ],
  commands: {
    count: command({
      summary: 'Count the books',
      options: z.object({ label: z.string().default('Books') }),
      uses: { counter: BookCount },
      handle: async ({ options, counter }) => `${options.label}: ${await counter.count()}`,
    }),
  },
  onStart: using({ log: Logger }, ({ log }) => log.info('The library is open')),
});
