import { endpoint } from '@mortise/core';
import { z } from 'zod';
import { ImportOptions, ImportOut } from '../contracts.ts';
import { importService } from '../import/load-service.ts';
import { uses } from '../import/uses.ts';
import { Format, Preview } from '../schemas.ts';

// The service shows an import only to its uploader, and checks the permissions of its list.
const common = { anyUser: true, uses } as const;

export const getImport = endpoint({
  ...common,
  route: 'GET /:id',
  returns: ImportOut,
  async handle(input) {
    const imports = await importService(input);
    return imports.describe(await imports.find(input.params.id));
  },
});

export const previewImport = endpoint({
  ...common,
  route: 'GET /:id/preview',
  returns: Preview,
  async handle(input) {
    const imports = await importService(input);
    return imports.preview(await imports.find(input.params.id));
  },
});

export const changeImport = endpoint({
  ...common,
  route: 'PATCH /:id',
  body: ImportOptions,
  returns: ImportOut,
  async handle(input) {
    const imports = await importService(input);
    return imports.describe(await imports.change(input.params.id, input.body));
  },
});

export const startImport = endpoint({
  ...common,
  route: 'POST /:id/start',
  body: ImportOptions,
  returns: ImportOut,
  async handle(input) {
    const imports = await importService(input);
    return imports.describe(await imports.start(input.params.id, input.body));
  },
});

export const stopImport = endpoint({
  ...common,
  route: 'POST /:id/stop',
  returns: ImportOut,
  async handle(input) {
    const imports = await importService(input);
    return imports.describe(await imports.stop(input.params.id));
  },
});

export const deleteImport = endpoint({
  ...common,
  route: 'DELETE /:id',
  handle: async (input) => (await importService(input)).delete(input.params.id),
});

export const downloadFailedRows = endpoint({
  ...common,
  route: 'GET /:id/failed-rows',
  query: z.object({ format: Format.optional() }),
  produces: 'application/octet-stream',
  async handle(input) {
    const { failedRowsOf } = await import('../export/failed-rows.ts');
    const { download } = await import('../export/download.ts');
    const imports = await importService(input);
    const record = await imports.find(input.params.id);
    const output = failedRowsOf(input.translator, record, imports.planOf(record));
    return download(`${record.list}-failed-rows`, input.query.format ?? record.format, output);
  },
});
