import { type Endpoint, endpoint, type List } from '@mortise/core';
import { z } from 'zod';
import type { ExportQuery } from './export/export-list.ts';
import { importService } from './import/load-service.ts';
import { uses } from './import/uses.ts';
import { Format, UploadFields } from './schemas.ts';

const produces = 'application/octet-stream';
const format = Format.default('csv');

export function listEndpoints(list: List): Record<string, Endpoint> {
  const { export: exportPermission = list.permission, create, update } = list.options;
  // With both, either permission will do, and the handler checks that.
  const importPermission = create && update ? list.permission : (create ?? update)?.permission;
  return {
    ...(exportPermission && { export: exportEndpoint(list, exportPermission) }),
    ...(importPermission && importEndpoints(list, importPermission)),
  };
}

function exportEndpoint(list: List, permission: string): Endpoint {
  return endpoint({
    prefix: list.api,
    route: 'GET /export',
    summary: 'Download the selected rows as CSV or XLSX',
    permission,
    query: list.selection.extend({ format, columns: z.string().max(5000).optional() }),
    produces,
    uses,
    async handle(input) {
      const { exportList } = await import('./export/export-list.ts');
      const { download } = await import('./export/download.ts');
      const query = input.query as ExportQuery;
      return download(list.name, query.format, await exportList(input, list, query));
    },
  });
}

function importEndpoints(list: List, permission: string): Record<string, Endpoint> {
  const common = { prefix: list.api, permission, uses };
  return {
    import: endpoint({
      ...common,
      route: 'POST /import',
      summary: 'Import a CSV or XLSX file as a job',
      streams: UploadFields.extend({ file: z.file() }),
      returns: z.object({ id: z.string() }),
      status: 202,
      handle: async (input) => (await importService(input)).upload(list.name, input.ctx),
    }),
    importTemplate: endpoint({
      ...common,
      route: 'GET /import/template',
      summary: 'Download an empty file with the headings for an import',
      query: z.object({ format }),
      produces,
      async handle(input) {
        const { templateOf } = await import('./export/template.ts');
        const { download } = await import('./export/download.ts');
        const template = templateOf(input, (await importService(input)).listOf(list.name));
        return download(`${list.name}-template`, input.query.format, template);
      },
    }),
  };
}
