import { randomUUID } from 'node:crypto';
import type { Route } from '@mortise/core/tooling';
import type { Row } from '../samples.ts';

type Schema = NonNullable<Route['endpoint']['body']>;

const GUESSES = [
  'sample',
  'sample@example.com',
  'https://example.com',
  '2000-01-01',
  '2000-01-01T00:00:00Z',
  '1',
  1,
  true,
  [],
  {},
  null,
];

/**
 * Fills the required fields of a body or query, so that a request gets past validation to the
 * handler. It prefers the values of `known`.
 */
export async function validInput(schema: Schema | undefined, known: Row): Promise<Row> {
  const input: Row = {};
  for (const [name, field] of Object.entries(shapeOf(schema))) {
    const guesses = [undefined, known[name], ...optionsOf(field), ...GUESSES, randomUUID()];
    for (const guess of guesses) {
      if (!(await field.safeParseAsync(guess)).success) continue;
      if (guess !== undefined) input[name] = guess;
      break;
    }
  }
  return input;
}

export function shapeOf(schema: Schema | undefined): Record<string, Schema> {
  if (!schema) return {};
  return Reflect.get(schema, 'shape') ?? shapeOf(Reflect.get(schema, 'in'));
}

/** The values of an enum. */
export function optionsOf(schema: Schema | undefined): string[] {
  const options: unknown[] = (schema && Reflect.get(schema, 'options')) ?? [];
  return options.filter((option) => typeof option === 'string');
}
