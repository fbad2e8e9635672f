import type { z } from 'zod';
import { defineContract, type Services, type Uses } from '../../kernel/injection/contract.ts';
import type { Level } from '../access/level.ts';
import { defineJob, type JobOptions, type JobType } from '../jobs/job.ts';

export interface EventType<Payload = unknown> {
  readonly name: string;
  readonly schema: z.ZodType<Payload>;
  readonly level?: Level;
}

/**
 * With `level: 'platform'`, the event concerns no single tenant, so the audit log records it for
 * the platform. Subscribers run in the publisher's tenant either way.
 */
export function defineEvent<Payload>(
  name: string,
  schema: z.ZodType<Payload>,
  options: { readonly level?: Level } = {},
): EventType<Payload> {
  return { name, schema, ...options };
}

export interface Subscriber {
  readonly event: EventType;
  readonly uses: Uses;
  readonly durable?: JobType;
  handle(payload: unknown, services: Record<string, unknown>): unknown;
}

/**
 * With `durable`, which names it, the subscriber runs as a job: after the commit, at least once,
 * and with retries of its own.
 */
export function subscribe<Payload, U extends Uses>(
  event: EventType<Payload>,
  uses: U,
  handle: (payload: Payload, services: Services<U>) => unknown,
  { durable, ...options }: JobOptions & { readonly durable?: string } = {},
): Subscriber {
  return {
    event,
    uses,
    durable: durable ? defineJob(durable, event.schema, options) : undefined,
    handle: handle as Subscriber['handle'],
  };
}

export interface Events {
  /**
   * Runs the subscribers one after another, in the caller's unit of work. One that fails is
   * undone and stops no other; the failures are then thrown as one `AggregateError`.
   */
  publish<Payload>(event: EventType<Payload>, payload: NoInfer<Payload>): Promise<void>;
}

export const Events = defineContract<Events>('core.events');
