import type { z } from 'zod';
import type { NoUses, Services, Uses } from '../../kernel/injection/contract.ts';

/** A command that a module adds to `mortise`, as `command` returns it. */
export interface Command {
  /** The line that describes it in the help. */
  readonly summary: string;
  /** Each key is an option: `email` is given as `--email`. */
  readonly options: z.ZodObject;
  /** The services to inject into `handle`. */
  readonly uses?: Uses;
  /** Runs the command, and returns what to print. */
  handle(input: Record<string, unknown>): Promise<string>;
}

/**
 * Defines a command for a module's `commands`, which runs as `mortise <module> <key>`.
 *
 * @example
 * ```ts
 * import { command } from '@mortise/core';
 * import { Orders } from '@mortise/orders/contracts';
 * import { z } from 'zod';
 *
 * export const total = command({
 *   summary: 'Print the total of an order',
 *   options: z.object({ id: z.string() }),
 *   uses: { orders: Orders },
 *   handle: async ({ options, orders }) => (await orders.get(options.id)).total,
 * });
 * ```
 */
export function command<Options extends z.ZodObject, U extends Uses = NoUses>(definition: {
  /** The line that describes it in the help. */
  readonly summary: string;
  /** Each key is an option: `email` is given as `--email`. */
  readonly options: Options;
  /** The services to inject into the handler's argument. */
  readonly uses?: U;
  /** Runs as one unit of work, and returns what to print. */
  handle(input: { options: z.output<Options> } & Services<U>): Promise<string>;
}): Command {
  return definition as Command;
}
