import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { Logger } from '@mortise/core';
import pLimit from 'p-limit';
import type { BlobStore } from '../contracts.ts';
import { reserveKey } from '../orphan-blobs.ts';
import type { StoredBlob } from '../store-upload.ts';

/** No SVG, whose drawing can take any time and refer to other files. */
const IMAGE_TYPES = /^image\/(jpeg|a?png|gif|webp|avif)$/;
const MAX_BYTES = 30e6;
const MAX_PIXELS = 60e6;
const MAX_SECONDS = 10;
const MAX_WAITING = 100;
const EDGE_PIXELS = 320;

export const THUMBNAIL_TYPE = 'image/webp';

// Each image takes one of the four threads that Node.js also needs for files and passwords.
const limit = pLimit(2);

/** Stores an image's thumbnail as an orphan blob. A failure is only logged: the image is kept. */
export async function storeThumbnail(
  { store, logger }: { store: BlobStore; logger: Logger },
  image: StoredBlob,
): Promise<{ key: string; size: number } | undefined> {
  if (!IMAGE_TYPES.test(image.type) || image.size > MAX_BYTES) return undefined;
  try {
    if (limit.pendingCount >= MAX_WAITING) throw new Error('Too many images are waiting.');
    // Read back from the store, so that an image takes no memory while it waits.
    const thumbnail = await limit(async () => shrink(await buffer(await store.get(image.id))));
    const key = await reserveKey();
    await store.put(key, Readable.from([thumbnail]));
    return { key, size: thumbnail.length };
  } catch (err) {
    logger.warn({ err, attachmentId: image.id }, 'An image is stored without a thumbnail');
    return undefined;
  }
}

/** sharp writes no metadata unless it is asked to. */
async function shrink(image: Buffer): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  return sharp(image, { autoOrient: true, limitInputPixels: MAX_PIXELS })
    .timeout({ seconds: MAX_SECONDS })
    .resize(EDGE_PIXELS, EDGE_PIXELS, { fit: 'inside', withoutEnlargement: true })
    .webp()
    .toBuffer();
}
