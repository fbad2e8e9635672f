import { type Access, ConflictError, type Logger, type Settings } from '@mortise/core';
import { savepoint } from '@mortise/db';
import type {
  AttachmentField,
  AttachmentOut,
  Attachments,
  BlobStore,
  ByteRange,
} from '../contracts.ts';
import { Attachment } from '../models/attachment.ts';
import { OrphanBlob } from '../models/orphan-blob.ts';
import { removeOrphanBlob } from '../orphan-blobs.ts';
import { maxAttachments } from '../settings.ts';
import { claimBlob, type StoredBlob, storeUpload, type Upload } from '../store-upload.ts';
import { deleteAttachments, getAttachment } from './attachment-rows.ts';
import { lockRecord, type Owner, requireEditable, requireViewable } from './record-access.ts';
import { storeThumbnail } from './thumbnails.ts';

interface Dependencies {
  access: Access;
  store: BlobStore;
  settings: Settings;
  logger: Logger;
}

export class AttachmentService implements Attachments {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  async list(target: AttachmentField): Promise<{ items: AttachmentOut[]; canEdit: boolean }> {
    const { owner, canEdit } = await requireViewable(this.#uses.access, target);
    const rows = await Attachment.query()
      .where({ ...owner })
      .orderBy(['createdAt', 'id']);
    return { items: rows.map(toAttachmentOut), canEdit };
  }

  async add(target: AttachmentField, file: Upload): Promise<AttachmentOut> {
    const owner = await requireEditable(this.#uses.access, target);
    await this.#requireRoom(owner);
    return storeUpload(this.#uses, file, (blob) => this.#saveRow(owner, file.name, blob));
  }

  async read(
    target: AttachmentField,
    fileId: string,
    range?: ByteRange,
  ): Promise<AsyncIterable<Uint8Array>> {
    const { owner } = await requireViewable(this.#uses.access, target);
    const { id } = await getAttachment(owner, fileId);
    return this.#uses.store.get(id, range);
  }

  async remove(target: AttachmentField, fileId: string): Promise<void> {
    const owner = await requireEditable(this.#uses.access, target);
    const { id } = await getAttachment(owner, fileId);
    await savepoint(async () => {
      await this.#lockEditable(owner);
      await deleteAttachments(this.#uses.store, Attachment.query().where({ id }));
    });
  }

  async #saveRow(owner: Owner, name: string, blob: StoredBlob): Promise<AttachmentOut> {
    const thumbnail = await storeThumbnail(this.#uses, blob);
    try {
      return await savepoint(async () => {
        await this.#lockEditable(owner);
        await this.#requireRoom(owner);
        await claimBlob(this.#uses.settings, blob);
        if (thumbnail) await OrphanBlob.query().deleteById(thumbnail.key);
        const row = await Attachment.query().insert({
          ...owner,
          ...blob,
          name,
          size: String(blob.size),
          thumbnailKey: thumbnail?.key,
          thumbnailSize: thumbnail?.size,
        });
        return toAttachmentOut(row);
      });
    } catch (error) {
      // If this fails too, the hourly sweep removes the blob.
      if (thumbnail) await removeOrphanBlob(this.#uses.store, thumbnail.key).catch(() => {});
      throw error;
    }
  }

  /** The record may have been changed or deleted since the first check, as during an upload. */
  async #lockEditable(owner: Owner): Promise<void> {
    await lockRecord(owner);
    await requireEditable(this.#uses.access, { ...owner, id: owner.recordId });
  }

  async #requireRoom({ entity, recordId }: Owner): Promise<void> {
    const max = await this.#uses.settings.get(maxAttachments);
    const count = await Attachment.query().where({ entity, recordId }).resultSize();
    if (count >= max)
      throw new ConflictError('file-storage.errors.tooManyAttachments', { values: { max } });
  }
}

function toAttachmentOut({
  id,
  name,
  type,
  size,
  createdAt,
  thumbnailKey,
}: Attachment): AttachmentOut {
  return { id, name, type, size: Number(size), createdAt, hasThumbnail: !!thumbnailKey };
}
