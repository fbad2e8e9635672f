import { endpoint } from '@mortise/core';
import { field } from '@mortise/core/contracts';
import { z } from 'zod';
import { BulkActions } from '../bulk/bulk-service.ts';
import { BulkReport, SearchResults, ViewOut, ViewSave } from '../schemas.ts';
import { RecordSearch } from '../search/search-service.ts';
import { SavedViews } from '../views/view-service.ts';

/** The services check the permission of the list in question, which limits a token too. */
const byList = { anyUser: true, allowTokens: true };

export const searchRecords = endpoint({
  ...byList,
  route: 'GET /search',
  query: z.object({ search: field.string(200) }),
  returns: SearchResults,
  uses: { records: RecordSearch },
  handle: ({ query, records }) => records.search(query.search),
});

export const getBulkAction = endpoint({
  ...byList,
  prefix: '/api/bulk-actions',
  route: 'GET /:id',
  returns: BulkReport,
  uses: { bulk: BulkActions },
  handle: ({ params, bulk }) => bulk.get(params.id),
});

export const cancelBulkAction = endpoint({
  ...byList,
  prefix: '/api/bulk-actions',
  route: 'POST /:id/cancel',
  returns: BulkReport,
  uses: { bulk: BulkActions },
  handle: ({ params, bulk }) => bulk.cancel(params.id),
});

export const listViews = endpoint({
  ...byList,
  route: 'GET /:list/views',
  returns: z.array(ViewOut),
  uses: { views: SavedViews },
  handle: ({ params, views }) => views.list(params.list),
});

// A token that may only read a list must not change its owner's views.

export const saveView = endpoint({
  anyUser: true,
  route: 'POST /:list/views',
  body: ViewSave,
  returns: ViewOut,
  uses: { views: SavedViews },
  handle: ({ params, body, views }) => views.save(params.list, body),
});

export const deleteView = endpoint({
  anyUser: true,
  route: 'DELETE /:list/views/:id',
  uses: { views: SavedViews },
  handle: ({ params, views }) => views.delete(params.list, params.id),
});
