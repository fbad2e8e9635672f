import { randomFillSync } from 'node:crypto';
import { v7 } from 'uuid';

// Random bytes are fetched in bulk. Given its own bytes, `v7` leaves the counter to the caller.
const pool = Buffer.alloc(4096);
let offset = pool.length;
let msecs = 0;
let seq = 0;

/** A UUIDv7 that sorts after every earlier one of this process. */
export function newId(): string {
  if (offset === pool.length) {
    randomFillSync(pool);
    offset = 0;
  }
  const random = pool.subarray(offset, offset + 16);
  offset += 16;
  const now = Date.now();
  // Each millisecond's counter starts at random, and low enough never to overflow.
  seq = now > msecs ? random.readUInt32BE() >>> 2 : seq + 1;
  msecs = Math.max(now, msecs);
  return v7({ random, msecs, seq });
}
