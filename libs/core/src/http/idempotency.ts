import { currentKnex, currentTenantId, currentUserId, holdLock, independently } from '@mortise/db';
import type { Context } from 'koa';
import type { Runtime } from '../app/runtime.ts';
import { DomainError, InvalidError } from '../errors/domain-errors.ts';
import { Secrets } from '../secrets/secrets.ts';
import { digest } from './digest.ts';

const TABLE = 'mortise.idempotent_answer';
const KEPT_MS = 24 * 3_600_000;

/**
 * Runs `answer` once for a caller's `Idempotency-Key`. The answer is stored in the same
 * transaction as its writes, so a retry finds both or neither.
 */
export async function answerOnce(
  { container }: Runtime,
  ctx: Context,
  input: unknown,
  answer: () => Promise<void>,
): Promise<void> {
  const given = ctx.get('Idempotency-Key');
  if (given.length > 255) throw new DomainError(400, 'core.errors.idempotencyKeyTooLong');
  const [knex, secrets] = [currentKnex(), container.get(Secrets)];
  const [key, fingerprint] = [
    digest([currentTenantId(), currentUserId(), given]),
    digest([ctx.path, input]),
  ];
  await independently(() =>
    knex(TABLE)
      .where('createdAt', '<', new Date(Date.now() - KEPT_MS))
      .delete(),
  );

  // A retry that overtakes the first attempt waits here for it.
  await holdLock(key);
  const earlier = await knex(TABLE).where({ key }).first();
  if (!earlier) {
    await answer();
    // Sealed, since an answer may hold a token that is otherwise stored only as a hash.
    const sealed = await secrets.seal(TABLE, {
      status: ctx.status,
      body: typeof ctx.body === 'string' ? ctx.body : null,
    });
    await knex(TABLE).insert({ key, fingerprint, sealed });
    return;
  }
  const stored =
    earlier.fingerprint === fingerprint &&
    (await secrets.unseal<{ status: number; body: string | null }>(TABLE, earlier.sealed));
  if (!stored) throw new InvalidError('core.errors.idempotencyKeyReused');
  ctx.type = 'json';
  ctx.body = stored.body;
  ctx.status = stored.status;
  ctx.set('Idempotent-Replayed', 'true');
}
