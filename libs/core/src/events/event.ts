import type { z } from 'zod';
import { defineContract, type Services, type Uses } from '../contracts/contract.ts';

export interface EventType<Payload = unknown> {
  readonly name: string;
  readonly schema: z.ZodType<Payload>;
}

export function defineEvent<Payload>(name: string, schema: z.ZodType<Payload>): EventType<Payload> {
  return { name, schema };
}

export interface Subscriber {
  readonly event: EventType;
  readonly uses: Uses;
  handle(payload: unknown, services: Record<string, unknown>): unknown;
}

export function subscribe<Payload, U extends Uses>(
  event: EventType<Payload>,
  uses: U,
  handle: (payload: Payload, services: Services<U>) => unknown,
): Subscriber {
  return { event, uses, handle: handle as Subscriber['handle'] };
}

export interface Events {
  /**
   * Runs the subscribers one after another, in the caller's unit of work. One that fails is
   * undone and stops no other; the failures are then thrown as one `AggregateError`.
   */
  publish<Payload>(event: EventType<Payload>, payload: NoInfer<Payload>): Promise<void>;
}

export const Events = defineContract<Events>('core.events');
