import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import type { z } from 'zod';
import { SetupError } from '../errors/setup-error.ts';
import { coerce } from '../schemas/coerce.ts';
import { decodeText } from '../text/decode-text.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

/** The process's environment, over the `.env` file of the working directory. */
export function readEnvironment(file = '.env'): Environment {
  if (!existsSync(file)) return process.env;
  try {
    return { ...parseEnv(decodeText(readFileSync(file)).replace(/\r\n?/g, '\n')), ...process.env };
  } catch (error) {
    throw new SetupError(`${file}: ${(error as Error).message} Save it as UTF-8.`);
  }
}

/** A blank variable counts as unset. An error never repeats the value, which may be a secret. */
export function parseEnvironment<Schema extends z.ZodObject>(
  schema: Schema,
  environment: Environment,
): z.output<Schema> {
  const given = Object.keys(schema.shape)
    .filter((name) => environment[name]?.trim())
    .map((name) => [name, environment[name]]);
  const result = schema.safeParse(coerce(schema, Object.fromEntries(given)));
  if (result.success) return result.data;
  const lines = result.error.issues.map(({ path: [name], message }) => {
    const expected = schema.shape[name as string]?.description;
    const problem = expected
      ? `${String(name)} must be ${expected}.`
      : `${String(name)}: ${message}.`;
    // Docker's --env-file, for one, keeps quotes as part of the value.
    const isQuoted = /^\s*(["']).*\1\s*$/s.test(environment[name as string] ?? '');
    return isQuoted ? `${problem} Remove the quotes around its value.` : problem;
  });
  throw new SetupError([...new Set(lines)].join('\n'));
}
