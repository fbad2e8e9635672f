import {
  type Config,
  ConflictError,
  NotFoundError,
  type Secrets,
  type Settings,
} from '@mortise/core';
import type { Paged } from '@mortise/core/contracts';
import {
  afterCommit,
  currentTenantId,
  holdLock,
  Repository,
  type Specification,
  savepoint,
} from '@mortise/db';
import type { BlobStore, ByteRange, FileOut, FileQuery, Files, FileUpdate } from './contracts.ts';
import { createLinkToken } from './file-links.ts';
import { InspectedUpload, quotaError } from './inspect-upload.ts';
import { OrphanBlob } from './models/orphan-blob.ts';
import { StoredFile } from './models/stored-file.ts';
import { removeOrphanBlob, reserveKey } from './orphan-blobs.ts';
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
    // The trash and a search both span all folders.
    const inFolder: Specification<StoredFile> = (rows) =>
      rows.where({ folderId: folderId ?? null });
    const filters = trash || query.search ? [] : [inFolder];
    const page = await files.page(trash ? { ...query, deleted: 'only' } : query, ...filters);
    return { ...page, items: page.items.map(toFileOut) };
  }

  async get(id: string): Promise<FileOut> {
    return toFileOut(await files.get(id));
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
        // Check the quota again under a lock, since concurrent uploads all saw the same free space.
        await holdLock(`file-storage ${currentTenantId()}`, 'file_storage');
        if (upload.size > (await this.#freeBytes())) throw quotaError();
        const file = await StoredFile.query().insert({
          id,
          name,
          folderId,
          type: upload.type,
          size: String(upload.size),
        });
        await OrphanBlob.query().deleteById(id);
        return toFileOut(file);
      });
    } catch (error) {
      // If this fails too, the hourly sweep removes the blob.
      await removeOrphanBlob(store, id).catch(() => {});
      throw upload.failure ?? error;
    }
  }

  async read(id: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>> {
    return this.#uses.store.get((await files.get(id)).id, range);
  }

  async update(id: string, changes: FileUpdate): Promise<FileOut> {
    return toFileOut(await files.update(id, changes));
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
    await OrphanBlob.query().insert({ id: file.id, removeAfter: new Date() });
    await afterCommit(() => removeOrphanBlob(this.#uses.store, file.id));
  }

  async link(id: string, seconds: number): Promise<string> {
    const { secrets, config } = this.#uses;
    const token = await createLinkToken(secrets, await files.get(id), seconds);
    return `${config.publicUrl}/api/files/shared?token=${token}`;
  }

  /** What is left of the tenant's quota. Files in the trash count against it. */
  async #freeBytes(): Promise<number> {
    const [{ sum }] = await StoredFile.query()
      .withDeleted()
      .sum('size')
      .castTo<[{ sum: string | null }]>();
    return (await this.#uses.settings.get(quotaMegabytes)) * 1e6 - Number(sum);
  }
}

function toFileOut({ id, name, type, size, folderId, createdAt }: StoredFile): FileOut {
  return { id, name, type, size: Number(size), folderId, createdAt };
}
