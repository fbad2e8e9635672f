import { Repository } from '@mortise/db';
import type { FileRow } from '../files/cell.ts';
import { Batch } from '../models/batch.ts';
import { Chunk } from '../models/chunk.ts';
import { Failure } from '../models/failure.ts';
import { Import } from '../models/import.ts';

const CHUNK_BYTES = 512 * 1024;

export const imports = new Repository(Import);

export async function storeFile(importId: string, bytes: Buffer): Promise<void> {
  const chunks = new Repository(Chunk);
  for (let position = 0; position < bytes.length; position += CHUNK_BYTES) {
    const base64 = bytes.toString('base64', position, position + CHUNK_BYTES);
    await chunks.append({ importId, position, base64 });
  }
}

export async function loadFile(importId: string): Promise<Buffer> {
  const parts: Buffer[] = [];
  for (const { id } of await Chunk.query().where({ importId }).select('id').orderBy('position')) {
    const { base64 } = await Chunk.query().findById(id).throwIfNotFound();
    parts.push(Buffer.from(base64, 'base64'));
  }
  return Buffer.concat(parts);
}

/** The rows from this position to the end of their batch. */
export async function rowsFrom(importId: string, position: number): Promise<FileRow[]> {
  const batch = await Batch.query()
    .where({ importId })
    .where('position', '<=', position)
    .orderBy('position', 'desc')
    .limit(1)
    .first();
  return batch?.rows.slice(position - batch.position) ?? [];
}

export async function deleteFile(importId: string): Promise<void> {
  await Chunk.query().where({ importId }).delete();
  await Batch.query().where({ importId }).delete();
}

export async function deleteImport(importId: string): Promise<void> {
  await deleteFile(importId);
  await Failure.query().where({ importId }).delete();
  await Import.query().deleteById(importId);
}

export async function deleteExpiredImports(): Promise<void> {
  const expired = Import.query().where('expiresAt', '<=', new Date()).select('id');
  for (const { id } of await expired.forUpdate().skipLocked()) await deleteImport(id);
}
