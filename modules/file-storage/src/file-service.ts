import {
  type Config,
  ConflictError,
  NotFoundError,
  type Secrets,
  type Settings,
} from '@mortise/core';
import type { Paged } from '@mortise/core/contracts';
import { Repository, type Specification, savepoint } from '@mortise/db';
import type { BlobStore, ByteRange, FileOut, FileQuery, Files, FileUpdate } from './contracts.ts';
import { createLinkToken } from './file-links.ts';
import { StoredFile } from './models/stored-file.ts';
import { releaseBlobs } from './orphan-blobs.ts';
import { claimBlob, storeUpload } from './store-upload.ts';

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

  save({ name, folderId, content }: Parameters<Files['save']>[0]): Promise<FileOut> {
    return storeUpload(this.#uses, { name, content }, (blob) =>
      savepoint(async () => {
        await claimBlob(this.#uses.settings, blob);
        const row = { ...blob, name, folderId, size: String(blob.size) };
        return toFileOut(await StoredFile.query().insert(row));
      }),
    );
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
    await releaseBlobs(this.#uses.store, [file.id]);
  }

  async link(id: string, seconds: number): Promise<string> {
    const { secrets, config } = this.#uses;
    const token = await createLinkToken(secrets, await files.get(id), seconds);
    return `${config.publicUrl}/api/files/shared?token=${token}`;
  }
}

function toFileOut({ id, name, type, size, folderId, createdAt }: StoredFile): FileOut {
  return { id, name, type, size: Number(size), folderId, createdAt };
}
