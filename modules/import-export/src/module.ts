import { defineModule } from '@mortise/core';
import { jobs } from './import/jobs.ts';
import { maxMegabytes, maxRows } from './limits.ts';
import { listEndpoints } from './list-endpoints.ts';

export default defineModule({
  name: 'import-export',
  routePrefix: '/api/imports',
  viewPrefix: '/imports',
  settings: [maxMegabytes, maxRows],
  jobs,
  listEndpoints,
  slots: [{ slot: 'list.tools', component: 'import-export/tools' }],
});
