import { type ParseArgsOptionsConfig, parseArgs } from 'node:util';
import { SetupError } from '@mortise/core/tooling';
import type { Workspace } from './workspace/workspace.ts';

export interface Invocation {
  readonly args: readonly string[];
  readonly workspace: Workspace;
  print(text: string): void;
}

/** Returns the exit code, or nothing for 0. */
export type Command = (invocation: Invocation) => Promise<number | undefined>;

export function parse<const Options extends ParseArgsOptionsConfig>(
  args: readonly string[],
  options: Options,
  maxPositionals = 0,
) {
  try {
    const parsed = parseArgs({ args: [...args], options, allowPositionals: true });
    const extra = parsed.positionals[maxPositionals];
    if (extra !== undefined) throw new Error(`Unexpected argument '${extra}'`);
    return parsed;
  } catch (error) {
    throw new SetupError(`${(error as Error).message.split('. ')[0]}. See "mortise help".`);
  }
}

export function table(rows: readonly (readonly string[])[]): string {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
