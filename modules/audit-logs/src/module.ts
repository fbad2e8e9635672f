import {
  Access,
  defineModule,
  handleJob,
  Lists,
  Observer,
  provide,
  Settings,
  Translator,
} from '@mortise/core';
import { AuditLogService } from './audit-log-service.ts';
import { AuditLog, can } from './contracts.ts';
import { entryList } from './entry-list.ts';
import { EntryReader } from './entry-reader.ts';
import { createRecorder } from './recorder.ts';
import { keepDays, Prune, prune } from './retention.ts';

const uses = { access: Access, lists: Lists, translator: Translator };

export default defineModule({
  name: 'audit-logs',
  routePrefix: '/api/audit-logs',
  viewPrefix: '/admin/audit-logs',
  permissions: can,
  settings: [keepDays],
  provides: [
    provide(Observer, { access: Access }, createRecorder),
    provide(AuditLog, uses, (services) => new AuditLogService(services)),
    provide(EntryReader, uses, (services) => new AuditLogService(services)),
  ],
  lists: [entryList],
  jobs: [
    handleJob(Prune, { settings: Settings }, (_payload, uses) => prune(uses), {
      cron: '20 3 * * *',
    }),
  ],
  menu: [
    {
      section: 'adminSidebar',
      label: 'audit-logs.title',
      href: '/admin/audit-logs',
      icon: 'history',
      permission: can.view,
      order: 5,
    },
  ],
  slots: [
    {
      slot: 'record.tabs',
      component: 'audit-logs/history',
      label: 'audit-logs.history',
      permission: can.view,
    },
  ],
});
