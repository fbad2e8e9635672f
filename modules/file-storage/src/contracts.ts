import {
  defineContract,
  definePermissions,
  field,
  ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('file-storage', ['view', 'upload', 'share', 'delete']);

export const FileName = z.string().min(1).max(255);

export const FileOut = z.object({
  id: z.string(),
  name: z.string(),
  type: z.string(),
  size: z.number(),
  folderId: z.string().nullable(),
  createdAt: z.date(),
});
export type FileOut = z.output<typeof FileOut>;

export const FileQuery = ListQuery.extend({
  folderId: field.id().optional(),
  trash: z.boolean().default(false),
});
export type FileQuery = z.output<typeof FileQuery>;

export const FileUpdate = z.object({ name: FileName, folderId: field.id().nullable() }).partial();
export type FileUpdate = z.output<typeof FileUpdate>;

export const FolderCreate = z.object({ name: field.string(), parentId: field.id().nullish() });
export const FolderOut = z.object({
  id: z.string(),
  name: z.string(),
  parentId: z.string().nullable(),
});
export type FolderOut = z.output<typeof FolderOut>;

/** Both ends are included. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** The current tenant's files. */
export interface Files {
  page(query: FileQuery): Promise<Paged<FileOut>>;
  get(id: string): Promise<FileOut>;
  save(file: {
    name: string;
    folderId?: string;
    content: AsyncIterable<Uint8Array>;
  }): Promise<FileOut>;
  read(id: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>>;
  update(id: string, changes: FileUpdate): Promise<FileOut>;
  trash(id: string): Promise<void>;
  restore(id: string): Promise<void>;
  /** Removes a file that is in the trash, for good. */
  purge(id: string): Promise<void>;
  /**
   * A URL that anyone can download from, until it expires, the file is trashed or the user in
   * scope loses their access. It is refused while the tenant is deactivated.
   */
  link(id: string, seconds: number): Promise<string>;
}
export const Files = defineContract<Files>('file-storage');

/** Where the bytes are. Keys are UUIDs, so no file name reaches a store. */
export interface BlobStore {
  put(key: string, content: AsyncIterable<Uint8Array>): Promise<void>;
  get(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>>;
  /** A key that is not there is no error. */
  delete(key: string): Promise<void>;
}
export const BlobStore = defineContract<BlobStore>('file-storage.store');
