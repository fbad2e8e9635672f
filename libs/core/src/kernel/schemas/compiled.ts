import { z } from 'zod';

const cache = new WeakMap<z.ZodType, z.ZodType>();

/** The same schema with a parser generated for it, on first use so that the boot stays fast. */
export function compiled(schema: z.ZodType): z.ZodType {
  if (!cache.has(schema)) cache.set(schema, z.compile(schema));
  return cache.get(schema) as z.ZodType;
}
