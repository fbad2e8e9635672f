import {
  Access,
  defineModule,
  handleJob,
  Jobs,
  Lists,
  Logger,
  provide,
  Registry,
  Translator,
} from '@mortise/core';
import { bulkEndpoints } from './bulk/bulk-endpoints.ts';
import { BulkActions, BulkService, ContinueRun } from './bulk/bulk-service.ts';
import { can } from './contracts.ts';
import { RecordSearch, SearchService } from './search/search-service.ts';
import { SavedViews, ViewService } from './views/view-service.ts';

const common = { lists: Lists, access: Access };

export default defineModule({
  name: 'lists',
  routePrefix: '/api/lists',
  permissions: can,
  provides: [
    provide(
      BulkActions,
      { ...common, jobs: Jobs, translator: Translator, logger: Logger },
      (uses) => new BulkService(uses),
    ),
    provide(SavedViews, common, (uses) => new ViewService(uses)),
    provide(
      RecordSearch,
      { ...common, registry: Registry, logger: Logger },
      (uses) => new SearchService(uses),
    ),
  ],
  listEndpoints: bulkEndpoints,
  jobs: [
    handleJob(ContinueRun, { bulk: BulkActions }, ({ id }, { bulk }, job) =>
      bulk.continue(id, job),
    ),
  ],
  slots: [
    { slot: 'list.bulk', component: 'lists/bulk-action' },
    { slot: 'list.views', component: 'lists/saved-views' },
    { slot: 'palette.results', component: 'lists/record-search' },
  ],
});
