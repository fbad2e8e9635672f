import {
  Access,
  Config,
  defineModule,
  JobRunner,
  Jobs,
  Logger,
  provide,
  provideFrom,
  using,
} from '@mortise/core';
import { can, JobControl } from './contracts.ts';
import { JobControlService } from './job-control.ts';
import { JobQueue, Queue } from './queue.ts';
import { Worker, Workers } from './worker.ts';

export default defineModule({
  name: 'background-jobs',
  routePrefix: '/api/jobs',
  viewPrefix: '/admin/jobs',
  // Last to start and first to stop, so that jobs run only while all other modules do.
  order: 1000,
  permissions: can,
  provides: [
    provide(
      Queue,
      { runner: JobRunner, config: Config, logger: Logger },
      (uses) => new JobQueue(uses),
    ),
    provideFrom(Jobs, Queue),
    provide(
      Workers,
      { queue: Queue, runner: JobRunner, config: Config, logger: Logger },
      (uses) => new Worker(uses),
    ),
    provide(JobControl, { queue: Queue, access: Access }, (uses) => new JobControlService(uses)),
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
