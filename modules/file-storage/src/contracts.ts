import {
  defineContract,
  definePermissions,
  field,
  ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permissions to `view` and download files, to `upload`, rename and move them, to `share` them
 * by link, and to `delete` or restore them.
 */
export const can = definePermissions('file-storage', ['view', 'upload', 'share', 'delete']);

/** A file's name: 1 to 255 characters. It is never used as a path. */
export const FileName = z.string().min(1).max(255);

/**
 * A file's metadata. `type` is the detected MIME type, `size` is in bytes, and `folderId` is null
 * at the top level.
 */
export const FileOut = z.object({
  id: z.string(),
  name: z.string(),
  type: z.string(),
  size: z.number(),
  folderId: z.string().nullable(),
  createdAt: z.date(),
});
export type FileOut = z.output<typeof FileOut>;

/**
 * Selects a page of the files in `folderId` (default: the top level), or with `trash` of those in
 * the trash. A `search` matches names in all folders.
 */
export const FileQuery = ListQuery.extend({
  folderId: field.id().optional(),
  trash: z.boolean().default(false),
});
export type FileQuery = z.output<typeof FileQuery>;

/** A new `name` or `folderId` for a file. A null `folderId` moves it to the top level. */
export const FileUpdate = z.object({ name: FileName, folderId: field.id().nullable() }).partial();
export type FileUpdate = z.output<typeof FileUpdate>;

/** A new folder. Without a `parentId`, it is at the top level. */
export const FolderCreate = z.object({ name: field.string(), parentId: field.id().nullish() });

/** A folder. `parentId` is null at the top level. */
export const FolderOut = z.object({
  id: z.string(),
  name: z.string(),
  parentId: z.string().nullable(),
});
export type FolderOut = z.output<typeof FolderOut>;

/** A part of a file, as in an HTTP `Range` header. Both ends are included. */
export interface ByteRange {
  /** The offset of the first byte, from 0. */
  readonly start: number;
  /** The offset of the last byte. */
  readonly end: number;
}

/**
 * Stores and reads the current tenant's files. It checks no permission.
 *
 * @example
 * ```ts
 * import { Readable } from 'node:stream';
 * import type { Files } from '@mortise/file-storage/contracts';
 *
 * export async function shareReport(files: Files, csv: string): Promise<string> {
 *   const content = Readable.from([Buffer.from(csv)]);
 *   const { id } = await files.save({ name: 'report.csv', content });
 *   return files.link(id, 3600);
 * }
 * ```
 */
export interface Files {
  /**
   * Returns one page of files, by default newest first. It sorts by `name`, `size`, `createdAt` or
   * `id`.
   * @throws `ConstraintError` for any other `sort`.
   */
  page(query: FileQuery): Promise<Paged<FileOut>>;
  /**
   * Returns a file's metadata.
   * @throws `NotFoundError` if there is no such file, or it is in the trash.
   */
  get(id: string): Promise<FileOut>;
  /**
   * Streams content into the store as a new file, and detects its type. If the caller's transaction
   * is rolled back, a job removes the content later.
   * @throws `DomainError` with status 413 if the file exceeds the size limit or the tenant's quota,
   * 415 if its type is not allowed, or 503 if a built-in store is unavailable.
   * @throws `ConstraintError` if there is no such folder.
   */
  save(file: {
    /** The name that the file is listed and downloaded under. It need not be unique. */
    name: string;
    /** The folder to put it in. Default: the top level. */
    folderId?: string;
    /** The bytes, such as a Node.js `Readable`. */
    content: AsyncIterable<Uint8Array>;
  }): Promise<FileOut>;
  /**
   * Opens a file's content, or a range of it. The result holds a connection or a file open, so read
   * it to its end or break out of the loop over it.
   * @throws `NotFoundError` if there is no such file, or it is in the trash.
   * @throws `DomainError` with status 503 if a built-in store is unavailable.
   */
  read(id: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>>;
  /**
   * Renames or moves a file.
   * @throws `NotFoundError` if there is no such file, or it is in the trash.
   * @throws `ConstraintError` if there is no such folder.
   */
  update(id: string, changes: FileUpdate): Promise<FileOut>;
  /**
   * Moves a file to the trash, where it still counts against the quota.
   * @throws `NotFoundError` if there is no such file, or it is in the trash.
   */
  trash(id: string): Promise<void>;
  /**
   * Takes a file out of the trash.
   * @throws `NotFoundError` if the trash has no such file.
   */
  restore(id: string): Promise<void>;
  /**
   * Permanently deletes a file that is in the trash. Its content is removed after the commit.
   * @throws `ConflictError` if the file is not in the trash.
   * @throws `NotFoundError` if there is no such file.
   */
  purge(id: string): Promise<void>;
  /**
   * Creates a URL from which anyone can download the file for `seconds`. It stops working earlier
   * if the file is trashed or the current user loses their access, and while the tenant is
   * deactivated.
   * @throws `NotFoundError` if there is no such file, or it is in the trash.
   */
  link(id: string, seconds: number): Promise<string>;
}

/** Inject this to get the service. The `file-storage` module provides it. */
export const Files = defineContract<Files>('file-storage');

/** One record's field that is declared with `files(…)`. */
export interface AttachmentField {
  /** The full name of the record's table, such as `tickets.ticket`. */
  readonly entity: string;
  /** The record's id. */
  readonly id: string;
  /** The field's name, such as `attachments`. */
  readonly field: string;
}

/** An attachment's metadata. `type` is the detected MIME type, and `size` is in bytes. */
export const AttachmentOut = FileOut.omit({ folderId: true }).extend({ hasThumbnail: z.boolean() });
export type AttachmentOut = z.output<typeof AttachmentOut>;

/**
 * Stores and reads the files of records, as the current caller. Reading needs the field's `view`
 * permission. Changing needs its `edit` permission, and a record that the caller may update.
 * Each method throws `ForbiddenError` otherwise, and `NotFoundError` for a record that the caller
 * cannot see or a field that does not exist.
 *
 * @example
 * ```ts
 * import { Readable } from 'node:stream';
 * import type { Attachments } from '@mortise/file-storage/contracts';
 *
 * export async function attachLog(attachments: Attachments, id: string, log: string) {
 *   const target = { entity: 'tickets.ticket', id, field: 'attachments' };
 *   await attachments.add(target, { name: 'log.txt', content: Readable.from([Buffer.from(log)]) });
 * }
 * ```
 */
export interface Attachments {
  /** Returns all of a field's attachments. */
  list(target: AttachmentField): Promise<{
    /** The attachments, oldest first. */
    items: AttachmentOut[];
    /** Whether the caller may add and remove attachments. */
    canEdit: boolean;
  }>;
  /**
   * Streams content into the store as a new attachment, and makes a thumbnail of an image. If the
   * caller's transaction is rolled back, a job removes the content later.
   * @throws `ConflictError` if the record has as many attachments as it may have.
   * @throws `DomainError` with status 413 if the file exceeds the size limit or the tenant's quota,
   * 415 if its type is not allowed, or 503 if a built-in store is unavailable.
   */
  add(
    target: AttachmentField,
    file: {
      /** The name that the file is listed and downloaded under. It need not be unique. */
      name: string;
      /** The bytes, such as a Node.js `Readable`. */
      content: AsyncIterable<Uint8Array>;
    },
  ): Promise<AttachmentOut>;
  /**
   * Opens an attachment's content, or a range of it. The result holds a connection or a file open,
   * so read it to its end or break out of the loop over it.
   * @throws `NotFoundError` if the field has no such file.
   * @throws `DomainError` with status 503 if a built-in store is unavailable.
   */
  read(
    target: AttachmentField,
    fileId: string,
    range?: ByteRange,
  ): Promise<AsyncIterable<Uint8Array>>;
  /**
   * Permanently deletes an attachment. Its content and thumbnail are removed after the commit.
   * @throws `NotFoundError` if the field has no such file.
   */
  remove(target: AttachmentField, fileId: string): Promise<void>;
}

/** Inject this to get the service. The `file-storage` module provides it. */
export const Attachments = defineContract<Attachments>('file-storage.attachments');

/**
 * Stores the content of files. Disk, S3 and Azure Blob are built in. To use another store, pass
 * your own in the host's `provides` option. It has to set its own timeouts. Keys are UUIDs, so no
 * file name reaches a store.
 *
 * @example
 * ```ts
 * import { createReadStream } from 'node:fs';
 * import { rm, writeFile } from 'node:fs/promises';
 * import { provide, runHost } from '@mortise/core';
 * import { BlobStore } from '@mortise/file-storage/contracts';
 *
 * const sharedDrive = provide(BlobStore, {}, () => ({
 *   put: (key, content) => writeFile(`/mnt/files/${key}`, content),
 *   get: async (key, range) => createReadStream(`/mnt/files/${key}`, range),
 *   delete: (key) => rm(`/mnt/files/${key}`, { force: true }),
 * }));
 * await runHost({ provides: [sharedDrive] });
 * ```
 */
export interface BlobStore {
  /**
   * Stores the content under the key, and resolves once all of it is written.
   * @throws `DomainError` with status 503, from a built-in store that fails or times out.
   */
  put(key: string, content: AsyncIterable<Uint8Array>): Promise<void>;
  /**
   * Opens the content under the key, or a range of it. It fails if the key does not exist.
   * @throws `DomainError` with status 503, from a built-in store that fails or times out.
   */
  get(key: string, range?: ByteRange): Promise<AsyncIterable<Uint8Array>>;
  /**
   * Removes the content under the key. A key that does not exist is not an error.
   * @throws `DomainError` with status 503, from a built-in store that fails or times out.
   */
  delete(key: string): Promise<void>;
}

/** Inject this for the raw content. The `file-storage` module provides it, unless the host does. */
export const BlobStore = defineContract<BlobStore>('file-storage.store');
