import {
  Access,
  Config,
  defineModule,
  JobRunner,
  Jobs,
  Logger,
  provide,
  using,
} from '@mortise/core';
import { can, JobControl } from './contracts.ts';
import { JobControlService } from './job-control.ts';
import { JobQueue, Queue } from './queue.ts';
import { Worker, Workers } from './worker.ts';

const [queue, runner, config, logger] = [Queue, JobRunner, Config, Logger];

export default defineModule({
  name: 'background-jobs',
  routePrefix: '/api/jobs',
  viewPrefix: '/admin/jobs',
  // Last to start and first to stop, so that no job meets a module that is not running.
  order: 1000,
  permissions: can,
  provides: [
    provide(Queue, { runner, config, logger }, (uses) => new JobQueue(uses)),
    provide(Jobs, { queue }, ({ queue }) => queue),
    provide(Workers, { queue, runner, config, logger }, (uses) => new Worker(uses)),
    provide(JobControl, { queue, runner, access: Access }, (uses) => new JobControlService(uses)),
  ],
  menu: [
    {
      section: 'adminSidebar',
      label: 'background-jobs.title',
      href: '/admin/jobs',
      icon: 'clock',
      permission: can.view,
      order: 10,
    },
  ],
  onStart: using({ worker: Workers }, ({ worker }) => worker.start()),
  onStop: using({ worker: Workers }, ({ worker }) => worker.stop()),
});
