import type { z } from 'zod';

const TRUE = /^(1|true|on|yes)$/i;
const FALSE = /^(0|false|off|no)$/i;

/**
 * Queries, forms and the environment hold only text. This gives it the types that the schema
 * expects, and leaves what does not fit for the schema to refuse.
 */
export function coerce(schema: z.core.$ZodType, value: unknown): unknown {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const text = typeof value === 'string' ? value.trim() : undefined;
  switch (def.type) {
    case 'object':
      if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [
          key,
          Object.hasOwn(def.shape, key) ? coerce(def.shape[key] as z.ZodType, item) : item,
        ]),
      );
    case 'array':
      return value === undefined ? value : [value].flat().map((item) => coerce(def.element, item));
    case 'nullable':
      return text === '' ? null : coerce(def.innerType, value);
    case 'optional':
    case 'default':
      if (text === '' && !takesBlank(def.innerType)) return undefined;
      return coerce(def.innerType, value);
    case 'pipe':
      return coerce(def.in._zod.def.type === 'transform' ? def.out : def.in, value);
    case 'number':
      return text && /^[-+]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : value;
    case 'boolean':
      return text && (TRUE.test(text) || FALSE.test(text)) ? TRUE.test(text) : value;
    case 'enum':
      return (
        Object.values(def.entries).find(
          (entry) => String(entry).toLowerCase() === text?.toLowerCase(),
        ) ?? value
      );
    default:
      return value;
  }
}

function takesBlank(schema: z.core.$ZodType): boolean {
  return schema._zod.def.type === 'nullable' || (schema as z.ZodType).safeParse('').success;
}
