import {
  type Config,
  ConflictError,
  NotFoundError,
  type Secrets,
  type Settings,
} from '@mortise/core';
import type { Paged } from '@mortise/core/contracts';
import { afterCommit, currentTenantId, holdLock, Repository, savepoint } from '@mortise/db';
import type { BlobStore, ByteRange, FileOut, FileQuery, Files, FileUpdate } from './contracts.ts';
import { sealLink } from './file-links.ts';
import { InspectedUpload, quotaError } from './inspect-upload.ts';
import { removeLooseBlob, reserveKey } from './loose-blobs.ts';
import { LooseBlob, StoredFile } from './models/stored-file.ts';
import { allowedTypes, maxMegabytes, quotaMegabytes } from './settings.ts';

const notFound = () => new NotFoundError('file-storage.errors.notFound');
const files = new Repository(StoredFile, {
  sortable: ['name', 'size', 'createdAt'],
  searchable: ['name'],
  notFound,
});

interface Dependencies {
  store: BlobStore;
  settings: Settings;
  secrets: Secrets;
  config: Config;
}

export class FileService implements Files {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async page({ folderId, trash, ...query }: FileQuery): Promise<Paged<FileOut>> {
    const page = await (trash
      ? files.page({ ...query, deleted: 'only' })
      : files.page(query, (rows) => query.search || rows.where({ folderId: folderId ?? null })));
    return { ...page, items: page.items.map(describe) };
  }

  async get(id: string): Promise<FileOut> {
    return describe(await files.get(id));
  }

  async save({ name, folderId, content }: Parameters<Files['save']>[0]): Promise<FileOut> {
    const { store, settings } = this.#uses;
    const rules = {
      maxBytes: (await settings.get(maxMegabytes)) * 1e6,
      freeBytes: await this.#freeBytes(),
      allowedTypes: await settings.get(allowedTypes),
    };
    const upload = new InspectedUpload(name, content, rules);
    const id = await reserveKey();
    try {
      await store.put(id, upload);
      return await savepoint(async () => {
        // Parallel uploads each saw the same free space.
        await holdLock(`file-storage ${currentTenantId()}`, 'file_storage');
        if (upload.size > (await this.#freeBytes())) throw quotaError();
        const file = await StoredFile.query().insert({
          id,
          name,
          folderId,
          type: upload.type,
          size: String(upload.size),
        });
        await LooseBlob.query().deleteById(id);
        return describe(file);
      });
    } catch (error) {
      // If this fails too, the sweep finds the blob.
      await removeLooseBlob(store, id).catch(() => {});
      throw upload.refusal ?? error;
    }
  }

  async read(id: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>> {
    return this.#uses.store.get((await files.get(id)).id, range);
  }

  async update(id: string, changes: FileUpdate): Promise<FileOut> {
    return describe(await files.update(id, changes));
  }

  trash(id: string): Promise<void> {
    return files.delete(id);
  }

  async restore(id: string): Promise<void> {
    await files.restore(id);
  }

  async purge(id: string): Promise<void> {
    if (await files.find(id)) throw new ConflictError('file-storage.errors.notInTrash');
    const [file] = await StoredFile.query()
      .whereRaw('id::text = ?', [id])
      .hardDelete()
      .returning('*');
    if (!file) throw notFound();
    await LooseBlob.query().insert({ id: file.id, removeAfter: new Date() });
    await afterCommit(() => removeLooseBlob(this.#uses.store, file.id));
  }

  async link(id: string, seconds: number): Promise<string> {
    const { secrets, config } = this.#uses;
    const token = await sealLink(secrets, await files.get(id), seconds);
    return `${config.publicUrl}/api/files/shared?token=${token}`;
  }

  /** The trash counts too. */
  async #freeBytes(): Promise<number> {
    const [{ sum }] = await StoredFile.query()
      .withDeleted()
      .sum('size')
      .castTo<[{ sum: string | null }]>();
    return (await this.#uses.settings.get(quotaMegabytes)) * 1e6 - Number(sum);
  }
}

function describe({ id, name, type, size, folderId, createdAt }: StoredFile): FileOut {
  return { id, name, type, size: Number(size), folderId, createdAt };
}
