import {
  ConflictError,
  ForbiddenError,
  type HttpContext,
  type List,
  NotFoundError,
} from '@mortise/core';
import { toStorable } from '@mortise/db';
import type { ImportOptions, ImportOut } from '../contracts.ts';
import { detectFormat } from '../files/detect-format.ts';
import { DAY_MS } from '../files/serial-days.ts';
import { openWorkbook } from '../files/workbook.ts';
import { MAX_UNFINISHED_IMPORTS, maxMegabytes, RETENTION_DAYS } from '../limits.ts';
import { Batch } from '../models/batch.ts';
import { Failure } from '../models/failure.ts';
import { Import } from '../models/import.ts';
import type { Preview, RecentImport } from '../schemas.ts';
import { fieldsOf, isWritable } from './fields.ts';
import {
  checkOptions,
  mergeOptions,
  needsReading,
  parseFields,
  withoutColumns,
} from './options.ts';
import { checkNames, type Plan, planImport } from './plan.ts';
import { previewRows } from './preview.ts';
import { receiveUpload } from './receive-upload.ts';
import { deleteExpiredImports, deleteImport, imports, storeFile } from './storage.ts';
import { queueStep, type Services } from './uses.ts';

const SHOWN_FAILURES = 100;
/** Without a durable queue, nothing picks up the import of a host that has died. */
const STALLED_MS = 120_000;

/** The caller's own imports. Another user's do not exist for them. */
export class ImportService {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  /** The list of this name, if the caller may import into it. */
  listOf(name: string): List {
    const { lists } = this.#services;
    const list = lists.get(name);
    if (!lists.describe(list).canImport) throw new ForbiddenError();
    return list;
  }

  async upload(name: string, ctx: HttpContext): Promise<{ id: string }> {
    const { access, settings, translator } = this.#services;
    const list = this.listOf(name);
    const unfinished = this.#own().where((query) =>
      query.whereIn('state', ['running', 'needs-input']).orWhere({ isResumable: true }),
    );
    if ((await unfinished.resultSize()) >= MAX_UNFINISHED_IMPORTS) {
      const values = { limit: MAX_UNFINISHED_IMPORTS };
      throw new ConflictError('import-export.errors.tooManyImports', { values });
    }
    const upload = await receiveUpload(ctx, await settings.get(maxMegabytes));
    const { review, ...options } = await parseFields(translator, upload.fields);
    const format = detectFormat(upload.bytes);
    if (format === 'xlsx') await openWorkbook(upload.bytes);
    checkOptions(format, options);
    checkNames(fieldsOf(this.#services, list), options);

    // A host without a queue runs no schedule.
    await deleteExpiredImports();
    const { id } = await imports.create({
      uploaderId: access.requireUser().id,
      list: list.name,
      fileName: String(toStorable(upload.name.slice(0, 200))),
      format,
      state: 'running',
      isStarted: !review,
      options,
      progressedAt: new Date(),
      expiresAt: new Date(Date.now() + RETENTION_DAYS * DAY_MS),
    });
    await storeFile(id, upload.bytes);
    await queueStep(this.#services, id);
    return { id };
  }

  async recent({ name }: List): Promise<RecentImport[]> {
    return this.#own()
      .where({ list: name })
      .select('id', 'fileName', 'state')
      .orderBy('id', 'desc')
      .limit(2 * MAX_UNFINISHED_IMPORTS);
  }

  async find(id: string, { lock = false } = {}): Promise<Import> {
    const query = this.#own().findById(id);
    const record = Import.table.fitsId(id) && (await (lock ? query.forUpdate() : query));
    if (!record) throw new NotFoundError();
    // A token of the uploader may lack the permissions with which the file was sent.
    this.listOf(record.list);
    return record;
  }

  async describe(record: Import): Promise<ImportOut> {
    const { id, state, summary, failure } = record;
    const plan = this.planOf(record);
    const failures = await Failure.query()
      .where({ importId: id })
      .select('errors')
      .orderBy('position')
      .limit(Math.min(record.failed, SHOWN_FAILURES));
    return {
      ...record,
      total: summary?.total ?? null,
      errors: [
        ...(failure ? [{ message: failure }] : []),
        ...failures.flatMap((row) => row.errors),
      ],
      questions: state === 'needs-input' ? [...(plan?.questions ?? [])] : [],
      columns: (summary?.columns ?? []).map(({ name, samples }, index) => ({
        name,
        samples,
        field: plan?.recognized.find((each) => each.index === index)?.field.key ?? null,
      })),
      fields: fieldsOf(this.#services, this.listOf(record.list)).map((field) => ({
        key: field.key,
        label: field.names[0],
        isKey: field.isKey,
        isWritable: isWritable(field),
      })),
      options: { ...summary?.detected, ...record.options },
      canResume: canResume(record),
    };
  }

  async preview(record: Import): Promise<Preview> {
    const plan = record.state === 'needs-input' && this.planOf(record);
    return plan ? previewRows(this.#services, record.id, plan) : { columns: [], rows: [] };
  }

  async change(id: string, changes: ImportOptions): Promise<Import> {
    const record = await this.find(id, { lock: true });
    if (record.state !== 'needs-input') throw new ConflictError('import-export.errors.notWaiting');
    const { summary, format, list } = record;
    const readsAgain = needsReading({ ...summary?.detected, ...record.options }, changes);
    const wasRead = !summary?.question;
    const earlier = readsAgain && wasRead ? withoutColumns(record.options) : record.options;
    const options = mergeOptions(earlier, changes);
    checkOptions(format, options);
    const columns = wasRead && !readsAgain ? summary?.columns : undefined;
    checkNames(fieldsOf(this.#services, this.listOf(list)), options, columns);
    if (!readsAgain) return imports.update(id, { options });

    await Batch.query().where({ importId: id }).delete();
    return this.#run(id, { options, summary: null, isStarted: false });
  }

  /** With questions left, the import comes back to `needs-input`. */
  async start(id: string, changes: ImportOptions): Promise<Import> {
    const hasChanges = Object.keys(changes).length > 0;
    const record = await (hasChanges ? this.change(id, changes) : this.find(id, { lock: true }));
    if (record.state === 'needs-input' && this.planOf(record)?.questions.length) return record;
    if (record.state === 'needs-input' || canResume(record)) {
      const isStarted = record.state === 'needs-input' || record.isStarted;
      return this.#run(id, { isStarted, failure: null, isResumable: false });
    }
    if (record.state === 'running') return imports.update(id, { isStarted: true });
    throw new ConflictError('import-export.errors.ended');
  }

  async stop(id: string): Promise<Import> {
    const record = await this.find(id, { lock: true });
    if (record.state !== 'running') return record;
    const failure = this.#services.translator.t('import-export.stopped');
    return imports.update(id, { state: 'failed', failure, isResumable: true });
  }

  async delete(id: string): Promise<void> {
    await this.find(id, { lock: true });
    await deleteImport(id);
  }

  async #run(id: string, changes: Parameters<typeof imports.update>[1]): Promise<Import> {
    await queueStep(this.#services, id);
    return imports.update(id, { ...changes, state: 'running', progressedAt: new Date() });
  }

  planOf({ list: name, summary, options }: Import): Plan | undefined {
    if (!summary) return undefined;
    const list = this.listOf(name);
    const fields = fieldsOf(this.#services, list);
    return planImport(this.#services, { list, fields, summary, options });
  }

  #own() {
    const uploaderId = this.#services.access.requireUser().id;
    return Import.query().where({ uploaderId }).where('expiresAt', '>', new Date());
  }
}

function canResume({ state, isResumable, progressedAt }: Import): boolean {
  return state === 'running' ? Date.now() - progressedAt.getTime() > STALLED_MS : isResumable;
}
