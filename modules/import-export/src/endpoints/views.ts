import { type List, type Lists, view } from '@mortise/core';
import { z } from 'zod';
import { ImportOut } from '../contracts.ts';
import { importService } from '../import/load-service.ts';
import { uses } from '../import/uses.ts';
import { maxMegabytes, maxRows } from '../limits.ts';
import { Destination, Preview, RecentImport } from '../schemas.ts';

export const upload = view({
  route: 'GET /new',
  page: 'import-export/upload',
  anyUser: true,
  query: z.object({ list: z.string().max(200) }),
  props: {
    list: Destination,
    limits: z.object({ megabytes: z.number(), rows: z.number() }),
    recent: z.array(RecentImport),
  },
  uses,
  async handle(input) {
    const { query, lists, settings } = input;
    const imports = await importService(input);
    const list = imports.listOf(query.list);
    return {
      list: destinationOf(lists, list),
      limits: { megabytes: await settings.get(maxMegabytes), rows: await settings.get(maxRows) },
      recent: await imports.recent(list),
    };
  },
});

export const show = view({
  route: 'GET /:id',
  page: 'import-export/show',
  anyUser: true,
  props: { list: Destination, status: ImportOut, preview: Preview },
  uses,
  async handle(input) {
    const imports = await importService(input);
    const record = await imports.find(input.params.id);
    return {
      list: destinationOf(input.lists, imports.listOf(record.list)),
      status: await imports.describe(record),
      preview: await imports.preview(record),
    };
  },
});

function destinationOf(lists: Lists, list: List): Destination {
  return { title: lists.describe(list).title, api: list.api, page: list.page };
}
