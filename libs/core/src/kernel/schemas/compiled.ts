import { z } from 'zod';

const known = new WeakMap<z.ZodType, z.ZodType>();

/** The same schema with a parser generated for it, on first use so that the boot does not pay. */
export function compiled(schema: z.ZodType): z.ZodType {
  if (!known.has(schema)) known.set(schema, z.compile(schema));
  return known.get(schema) as z.ZodType;
}
