import { hash } from 'node:crypto';
import { Stream } from 'node:stream';
import { currentKnex, currentTenantId, currentUserId, holdLock, independently } from '@mortise/db';
import type { Context } from 'koa';
import { DomainError, InvalidError } from '../../kernel/errors/domain-errors.ts';
import type { Secrets } from '../../services/secrets/secrets.ts';
import { digest } from './digest.ts';
import { UploadDigest, type UploadSummary } from './upload-digest.ts';

const TABLE = 'mortise.idempotent_answer';
const RETENTION_MS = 24 * 3_600_000;
/** How much of a streamed body is read beyond what the handler took of it. */
const SLACK_BYTES = 1024 * 1024;

interface Attempt {
  /** The parsed parameters, query and body. */
  readonly input: unknown;
  /** Whether a body, if there is one, is left for the handler to read. */
  readonly isStreamed: boolean;
}

interface StoredResponse {
  readonly status: number;
  readonly body: string | null;
  readonly type?: string;
  readonly location?: string;
  /** The body was a stream, which is not stored. */
  readonly wasStream?: boolean;
  readonly upload?: UploadSummary;
}

/**
 * Runs `respond` once for a caller's `Idempotency-Key`. The response is stored in the same
 * transaction as its writes, so a retry finds both or neither.
 */
export async function respondOnce(
  secrets: Secrets,
  ctx: Context,
  { input, isStreamed }: Attempt,
  respond: () => Promise<void>,
): Promise<void> {
  const given = ctx.get('Idempotency-Key');
  if (given.length > 255) throw new DomainError(400, 'core.errors.idempotencyKeyTooLong');
  const knex = currentKnex();
  const key = digest([currentTenantId(), currentUserId(), given]);
  const fingerprint = digest([ctx.path, await comparable(input)]);
  const upload = isStreamed && !ctx.req.readableEnded ? new UploadDigest(ctx.req) : undefined;
  await independently(() =>
    knex(TABLE)
      .where('createdAt', '<', new Date(Date.now() - RETENTION_MS))
      .delete(),
  );

  // A retry that overtakes the first attempt waits here for it.
  await holdLock(key);
  const earlier = await knex(TABLE).where({ key }).first();
  if (!earlier) {
    await respond();
    const summary = await upload?.finish(SLACK_BYTES);
    const toStore: StoredResponse = {
      status: ctx.status,
      body: typeof ctx.body === 'string' ? ctx.body : null,
      type: ctx.response.get('Content-Type'),
      location: ctx.response.get('Location'),
      wasStream: ctx.body instanceof Stream,
      upload: summary,
    };
    // Encrypted, since a response may hold a token that is otherwise stored only as a hash.
    await knex(TABLE).insert({ key, fingerprint, sealed: await secrets.seal(TABLE, toStore) });
    return;
  }
  const stored =
    earlier.fingerprint === fingerprint &&
    (await secrets.unseal<StoredResponse>(TABLE, earlier.sealed));
  if (!stored || !(await isSameUpload(stored.upload, upload))) {
    throw new InvalidError('core.errors.idempotencyKeyReused');
  }
  // An empty body would pass for the file.
  if (stored.wasStream) throw new DomainError(409, 'core.errors.idempotentFileNotKept');
  if (stored.location) ctx.set('Location', stored.location);
  ctx.type = stored.type || 'json';
  ctx.body = stored.body;
  ctx.status = stored.status;
  ctx.set('Idempotent-Replayed', 'true');
}

async function isSameUpload(earlier?: UploadSummary, upload?: UploadDigest): Promise<boolean> {
  if (!earlier || !upload) return true;
  return (await upload.finish(earlier.bytes + SLACK_BYTES))?.digest === earlier.digest;
}

/** As JSON, all files would look alike, as would all maps and sets, and a bigint would throw. */
async function comparable(value: unknown): Promise<unknown> {
  if (value instanceof Blob) {
    return [(value as File).name, hash('sha256', await value.bytes())];
  }
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return value;
  if (Symbol.iterator in value) return Array.fromAsync(value as Iterable<unknown>, comparable);
  const values = await Array.fromAsync(Object.values(value), comparable);
  return Object.fromEntries(Object.keys(value).map((name, index) => [name, values[index]]));
}
