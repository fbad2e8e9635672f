import type { z } from 'zod';
import type { NoUses, Services, Uses } from '../../kernel/injection/contract.ts';

export interface Command {
  readonly summary: string;
  /** Each key is an option: `email` is given as `--email`. */
  readonly options: z.ZodObject;
  readonly uses?: Uses;
  /** Returns what to print. */
  handle(input: Record<string, unknown>): Promise<string>;
}

export function command<Options extends z.ZodObject, U extends Uses = NoUses>(definition: {
  readonly summary: string;
  readonly options: Options;
  readonly uses?: U;
  handle(input: { options: z.output<Options> } & Services<U>): Promise<string>;
}): Command {
  return definition as Command;
}
