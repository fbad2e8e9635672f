import type { z } from 'zod';
import { defineContract, type Services, type Uses } from '../../kernel/injection/contract.ts';
import type { Level } from '../access/level.ts';
import { defineJob, type JobOptions, type JobType } from '../jobs/job.ts';

/** A kind of domain event, as `defineEvent` returns it. */
export interface EventType<Payload = unknown> {
  /** `<module>.<name>`, by which subscribers are matched and the audit log records it. */
  readonly name: string;
  /** Validates the payload each time that the event is published. */
  readonly schema: z.ZodType<Payload>;
  /** With `platform`, the event concerns no single tenant. */
  readonly level?: Level;
}

interface EventOptions {
  /**
   * With `platform`, the event concerns no single tenant, so the audit log records it for the
   * platform. Subscribers run in the publisher's tenant either way.
   */
  readonly level?: Level;
}

/**
 * Declares a domain event, which a module publishes with `Events` and others `subscribe` to.
 *
 * @example
 * ```ts
 * import { defineEvent } from '@mortise/core/contracts';
 * import { z } from 'zod';
 *
 * export const InvoicePaid = defineEvent('invoices.paid', z.object({ invoiceId: z.string() }));
 * ```
 */
export function defineEvent<Payload>(
  name: string,
  schema: z.ZodType<Payload>,
  options: EventOptions = {},
): EventType<Payload> {
  return { name, schema, ...options };
}

/** What a subscriber knows of the work that it is part of. */
export interface SubscriberContext {
  /**
   * Aborts when that work is given up: with the job of a durable subscriber or of the publisher, or
   * when the client of a read has gone. In a request that writes, it never aborts.
   */
  readonly signal: AbortSignal;
}

/** An event handler for a module's `subscribers`, as `subscribe` returns it. */
export interface Subscriber {
  /** The event that it handles. */
  readonly event: EventType;
  /** The services to inject into `handle`. */
  readonly uses: Uses;
  /** The job that runs it, if it is durable. */
  readonly durable?: JobType;
  /** Called with the parsed payload, the injected services and the context. */
  handle(payload: unknown, services: Record<string, unknown>, context?: SubscriberContext): unknown;
}

interface SubscriberOptions extends JobOptions {
  /**
   * A job name, `<module>.<name>`. The subscriber then runs as that job, through a transactional
   * outbox: after the commit, at least once, and with retries of its own.
   */
  readonly durable?: string;
}

/**
 * Handles an event, by default inside the publisher's transaction. List the result in a module's
 * `subscribers`.
 *
 * @throws TypeError if a durable subscriber's retries, backoff or timeout are out of range.
 * @example
 * ```ts
 * import { Logger, subscribe } from '@mortise/core';
 * import { OrderPlaced } from '@mortise/orders/contracts';
 *
 * export const logOrders = subscribe(OrderPlaced, { log: Logger }, ({ orderId }, { log }) =>
 *   log.info({ orderId }, 'An order was placed'),
 * );
 * ```
 */
export function subscribe<Payload, U extends Uses>(
  event: EventType<Payload>,
  uses: U,
  handle: (payload: Payload, services: Services<U>, context: SubscriberContext) => unknown,
  { durable, ...options }: SubscriberOptions = {},
): Subscriber {
  return {
    event,
    uses,
    durable: durable ? defineJob(durable, event.schema, options) : undefined,
    handle: handle as Subscriber['handle'],
  };
}

/** The event bus. */
export interface Events {
  /**
   * Runs the subscribers one after another, in the caller's unit of work. One that fails is
   * rolled back and stops no other.
   *
   * @throws ZodError if the payload does not fit the event's schema.
   * @throws AggregateError with the subscribers' errors, after all of them have run.
   */
  publish<Payload>(event: EventType<Payload>, payload: NoInfer<Payload>): Promise<void>;
}

/** Injects the event bus. Every app has it. */
export const Events = defineContract<Events>('core.events');
