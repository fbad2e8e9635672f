import { finished } from 'node:stream';
import type { Context } from 'koa';
import { DomainError } from '../../kernel/errors/domain-errors.ts';

const TOTAL_MS = 60_000;
const PAUSE_MS = 15_000;
/** For all bodies that one app is receiving, so that many large ones cannot fill its memory. */
const BUDGET = 64 * 1024 * 1024;
/** The part of each body that is not charged, so that ordinary forms pass while the budget is used up. */
const FREE_BYTES = 64 * 1024;

const budgets = new WeakMap<object, { used: number }>();

/** Receives a body into memory, within its size limit, the time limits and the app's memory budget. */
export async function readBytes({ app, req, request }: Context, limit: number): Promise<Buffer> {
  const tooLarge = () => new DomainError(413, 'core.errors.tooLarge', { values: { limit } });
  if (request.length > limit) throw tooLarge();
  const budget = budgets.get(app) ?? { used: 0 };
  budgets.set(app, budget);

  const { promise: complete, resolve, reject } = Promise.withResolvers<void>();
  const tooSlow = () => reject(new DomainError(408, 'core.errors.tooSlow'));
  const timer = setTimeout(tooSlow, PAUSE_MS);
  const deadline = Date.now() + TOTAL_MS;
  const chunks: Buffer[] = [];
  let received = 0;
  let charged = 0;
  const take = (chunk: Buffer) => {
    chunks.push(chunk);
    received += chunk.length;
    const charge = Math.max(0, received - FREE_BYTES) - charged;
    charged += charge;
    budget.used += charge;
    if (received > limit) reject(tooLarge());
    else if (charge > 0 && budget.used > Math.max(BUDGET, limit))
      reject(new DomainError(503, 'core.errors.unavailable', { code: 'busy' }));
    else if (Date.now() > deadline) tooSlow();
    else timer.refresh();
  };
  const stopWatching = finished(req.on('data', take), (error) =>
    error ? reject(error) : resolve(),
  );
  try {
    await complete;
    return Buffer.concat(chunks, received);
  } finally {
    clearTimeout(timer);
    stopWatching();
    req.off('data', take);
    budget.used -= charged;
  }
}
