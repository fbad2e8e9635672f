import type { RouterContext } from '@koa/router';
import type { z } from 'zod';
import { ValidationError } from '../../kernel/errors/domain-errors.ts';
import { coerce } from '../../kernel/schemas/coerce.ts';
import type { Translations } from '../../services/translations/translations.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { parseQuery, readBody } from '../http/body.ts';

/** Parses and validates a request's parameters, query and body. */
export async function readInput(
  ctx: RouterContext,
  endpoint: Endpoint,
  translations: Translations,
): Promise<object> {
  const parse = (schema: z.ZodType, value: unknown) => translations.validate(schema, value);
  const parseText = (schema: z.ZodType, value: unknown) => parse(schema, coerce(schema, value));
  const params = endpoint.params ? await parseText(endpoint.params, ctx.params) : ctx.params;
  const query = endpoint.query && (await parseText(endpoint.query, parseQuery(ctx.querystring)));
  if (!endpoint.body) return { params, query };
  const { value, isText } = await readBody(ctx, endpoint.bodyLimit);
  const body = await (isText ? parseText(endpoint.body, value) : parse(endpoint.body, value));
  return { params, query, body };
}

/**
 * Tells a form in development which fields the endpoint reads, so that it can warn about the
 * others. The response has no `fields` if any name may be read.
 */
export function sendFieldNames(ctx: RouterContext, { body, streams }: Endpoint): void {
  const schema = body ?? streams;
  ctx.body = { fields: schema ? keysOf(schema) : [] };
}

function keysOf(schema: z.core.$ZodType): string[] | undefined {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const keysOfAll = (parts: readonly z.core.$ZodType[]) => {
    const keys = parts.map(keysOf);
    return keys.every((each) => each !== undefined) ? [...new Set(keys.flat())] : undefined;
  };
  switch (def.type) {
    case 'object':
      if (def.catchall && def.catchall._zod.def.type !== 'never') return undefined;
      return Object.keys(def.shape);
    case 'pipe':
      return keysOf(def.in);
    case 'union':
      return keysOfAll(def.options);
    case 'intersection':
      return keysOfAll([def.left, def.right]);
    default:
      return 'innerType' in def ? keysOf(def.innerType) : undefined;
  }
}

/** Precognition: responds with the validation errors of a form, without acting on it. */
export async function validateOnly(
  ctx: RouterContext,
  endpoint: Endpoint,
  translations: Translations,
): Promise<void> {
  const wanted = ctx
    .get('Precognition-Validate-Only')
    .split(',')
    .map((name) => name.trim().split('.'));
  const isWanted = (field: string) =>
    wanted.some((parts) =>
      parts.every((part, index) => ['', '*', field.split('.')[index]].includes(part)),
    );
  await readInput(ctx, endpoint, translations).catch((error) => {
    if (!(error instanceof ValidationError)) throw error;
    const errors = Object.entries(error.errors).filter(([field]) => isWanted(field));
    if (errors.length > 0) throw new ValidationError(Object.fromEntries(errors));
  });
  ctx.status = 204;
  ctx.set('Precognition-Success', 'true');
}
