import {
  Access,
  Config,
  defineModule,
  handleJob,
  Jobs,
  Logger,
  Mailer,
  provide,
  provideFrom,
  Registry,
  Settings,
  Translator,
  using,
} from '@mortise/core';
import { can, MailHistory } from './contracts.ts';
import { createHistory, keepDays, Prune, pruneHistory } from './history.ts';
import { Deliver, DeliverSecret, Outbox, OutboxService, testLimit } from './outbox.ts';
import { Smtp, SmtpClient } from './smtp.ts';
import { TemplateService, Templates } from './templates.ts';

export default defineModule({
  name: 'email',
  routePrefix: '/api/email',
  viewPrefix: '/admin/email',
  permissions: can,
  settings: [keepDays],
  rateLimits: [testLimit],
  provides: [
    provide(
      Templates,
      { registry: Registry, config: Config, access: Access, translator: Translator },
      (uses) => new TemplateService(uses),
    ),
    provide(Smtp, { config: Config, logger: Logger }, (uses) => new SmtpClient(uses)),
    provide(
      Outbox,
      {
        templates: Templates,
        jobs: Jobs,
        smtp: Smtp,
        access: Access,
        logger: Logger,
        translator: Translator,
      },
      (uses) => new OutboxService(uses),
    ),
    provideFrom(Mailer, Outbox),
    provide(MailHistory, { access: Access }, createHistory),
  ],
  jobs: [
    handleJob(Deliver, { outbox: Outbox }, (payload, { outbox }, job) =>
      outbox.deliver(payload, job),
    ),
    handleJob(DeliverSecret, { outbox: Outbox }, (payload, { outbox }, job) =>
      outbox.deliver(payload, job),
    ),
    handleJob(Prune, { settings: Settings }, (_payload, uses) => pruneHistory(uses), {
      cron: '40 3 * * *',
    }),
  ],
  optionalHealthChecks: { smtp: using({ smtp: Smtp }, ({ smtp }) => smtp.check()) },
  menu: [
    {
      section: 'adminSidebar',
      label: 'email.title',
      href: '/admin/email',
      icon: 'mail',
      permission: can.view,
      order: 20,
    },
    {
      section: 'adminSidebar',
      label: 'email.templates',
      href: '/admin/email/templates',
      icon: 'file',
      permission: can.editTemplates,
      order: 21,
    },
  ],
});
