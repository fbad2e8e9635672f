import { createWriteStream } from 'node:fs';
import { link, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Knex } from 'knex';
import { DbError } from '../../errors/errors.ts';
import { schemaOf } from '../../schema/naming.ts';
import { readHistory } from '../migrations/migrator.ts';
import { reachAllTenants, withPlainKnex } from '../migrations/plain-connection.ts';
import { readSchemas, readSequences, readTables } from './catalog.ts';
import { type Folders, fileChunks } from './files.ts';
import { type Batch, type FileChunk, FORMAT, FORMAT_WITH_FILES, type Header } from './format.ts';

const BATCH_ROWS = 500;
/** pg-boss creates the job queue's schema, so the history of migrations does not name it. */
const CORE_SCHEMAS = ['mortise', 'background_jobs_queue'];

export interface BackupOptions {
  /** Schemas to save besides those of the modules that have run migrations. */
  readonly schemas?: readonly string[];
  /** Folders whose files go into the backup too. */
  readonly folders?: Folders;
}

/**
 * Writes one snapshot of all tenants, while hosts go on serving. It never replaces a file. Returns
 * the schemas that it left out as another program's.
 */
export async function writeBackup(
  url: string,
  file: string,
  { schemas = [], folders }: BackupOptions = {},
): Promise<string[]> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    const leftOut = await withPlainKnex(url, (knex) =>
      knex.transaction(
        async (trx) => {
          const history = await readHistory(trx);
          const own = [
            ...CORE_SCHEMAS,
            ...schemas,
            ...history.map(({ module }) => schemaOf(module)),
          ];
          const all = await readSchemas(trx);
          const migrations = history.map(({ module, name }) => `${module}/${name}`);
          await pipeline(
            lines(
              trx,
              migrations,
              all.filter((schema) => own.includes(schema)),
              folders,
            ),
            createGzip(),
            createWriteStream(partial, { mode: 0o600, flush: true }),
          );
          return all.filter((schema) => !own.includes(schema));
        },
        { isolationLevel: 'repeatable read' },
      ),
    );
    await link(partial, file);
    return leftOut;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new DbError(
      'backup_unwritable',
      `${file} ${code === 'EEXIST' ? 'exists already' : `cannot be written (${code})`}. Choose another place.`,
    );
  } finally {
    await rm(partial, { force: true });
  }
}

async function* lines(
  trx: Knex,
  migrations: string[],
  schemas: string[],
  folders: Folders | undefined,
): AsyncGenerator<string> {
  const line = (content: Header | Batch | FileChunk) => `${JSON.stringify(content)}\n`;
  await reachAllTenants(trx);
  await trx.raw(`set local datestyle = 'ISO'`);
  if (migrations.length === 0)
    throw new DbError(
      'backup_empty',
      'The database holds nothing of Mortise. Check DATABASE_URL and MORTISE_DATA_DIR.',
    );
  const tables = Object.fromEntries(
    [...(await readTables(trx, schemas))].map(([table, columns]) => [table, [...columns.keys()]]),
  );
  const header = {
    format: FORMAT,
    migrations,
    tables,
    sequences: await readSequences(trx, schemas),
  };
  yield line(
    folders ? { ...header, format: FORMAT_WITH_FILES, folders: Object.keys(folders) } : header,
  );
  for (const [table, columns] of Object.entries(tables)) {
    await trx.raw(
      `declare batches cursor for select array[${columns.map((column) => `${column}::text`)}] as row from ${table}`,
    );
    for (;;) {
      const { rows } = await trx.raw(`fetch ${BATCH_ROWS} from batches`);
      if (rows.length === 0) break;
      yield line({ table, rows: rows.map(({ row }: { row: string[] }) => row) });
    }
    await trx.raw('close batches');
  }
  // After the rows, since an upload is stored before its row is.
  for await (const chunk of fileChunks(folders ?? {})) yield line(chunk);
}
