import { z } from 'zod';

export interface JsonSchema {
  readonly properties?: Record<string, JsonSchema>;
  readonly required?: string[];
  readonly [keyword: string]: unknown;
}

/** `input` describes what may be sent, and `output` what comes back. */
type Direction = 'input' | 'output';

const ROOT = '#';
const COMPONENTS = '#/components/schemas/';
const UNNAMED = /^__schema\d+$/;
/** What is under these keywords is a value, in which `$ref` means nothing. */
const VALUE_KEYWORDS = new Set(['const', 'default', 'enum', 'example', 'examples']);

/**
 * Turns schemas into those of one OpenAPI document. zod refers to a named or recursive part from
 * the schema's own root, and a document needs such parts among its components.
 */
export class DocumentSchemas {
  readonly components: Record<string, JsonSchema> = {};
  /** The source of each component, to tell a repeated schema from another of the same name. */
  readonly #sources = new Map<string, string>();

  /** `hint` names the parts that have no id of their own. */
  describe(schema: z.ZodType, direction: Direction, hint: string): JsonSchema {
    const { $schema: _dialect, $defs = {}, ...root } = toJsonSchema(schema, direction);
    const parts = new Map<string, { id?: string; body: unknown }>([[ROOT, { body: root }]]);
    for (const [id, body] of Object.entries($defs as object)) {
      const pointer = `#/$defs/${id.replaceAll('~', '~0').replaceAll('/', '~1')}`;
      parts.set(pointer, { id: UNNAMED.test(id) ? undefined : id, body });
    }

    const names = new Map<string, string>();
    const relocate = (pointer: string): string => {
      const part = parts.get(pointer);
      if (!part) return pointer;
      if (!names.has(pointer)) {
        const suffix = direction === 'input' ? 'Input' : '';
        const name = this.#nameFor((part.id ?? hint) + suffix, sourceOf(pointer, parts));
        names.set(pointer, name);
        this.components[name] = withRefs(part.body, relocate) as JsonSchema;
      }
      return COMPONENTS + names.get(pointer);
    };
    return withRefs(root, relocate) as JsonSchema;
  }

  /** The component itself, where a schema only refers to one. */
  resolve(schema: JsonSchema): JsonSchema {
    const name = typeof schema.$ref === 'string' && schema.$ref.slice(COMPONENTS.length);
    return (name && this.components[name]) || schema;
  }

  /** Whether the JSON of a schema, or of a component that it leads to, has this text. */
  mentions(schema: JsonSchema, text: string): boolean {
    const reached = new Set([schema]);
    for (const each of reached) {
      if (JSON.stringify(each).includes(text)) return true;
      withRefs(each, (pointer) => {
        const component = this.components[pointer.slice(COMPONENTS.length)];
        if (component) reached.add(component);
        return pointer;
      });
    }
    return false;
  }

  #nameFor(wanted: string, source: string): string {
    const allowed = wanted.replace(/[^\w.-]+/g, '_');
    for (let number = 1; ; number++) {
      const name = number === 1 ? allowed : `${allowed}${number}`;
      if (!this.#sources.has(name)) this.#sources.set(name, source);
      if (this.#sources.get(name) === source) return name;
    }
  }
}

export function toJsonSchema(schema: z.ZodType, io: Direction): JsonSchema {
  return z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      if (zodSchema._zod.def.type === 'date')
        Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
      // A later version may add fields.
      if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  }) as JsonSchema;
}

/** A part and all that it refers to, as text that does not depend on where they were found. */
function sourceOf(start: string, parts: ReadonlyMap<string, { body: unknown }>): string {
  const reached = [start];
  const numbered = (pointer: string) => {
    if (!reached.includes(pointer)) reached.push(pointer);
    return String(reached.indexOf(pointer));
  };
  const bodies: unknown[] = [];
  for (const pointer of reached) bodies.push(withRefs(parts.get(pointer)?.body, numbered));
  return JSON.stringify(bodies);
}

function withRefs(node: unknown, change: (pointer: string) => string, isKeyword = true): unknown {
  if (Array.isArray(node)) return node.map((item) => withRefs(item, change));
  if (typeof node !== 'object' || node === null) return node;
  const entries = Object.entries(node).map(([key, value]) => {
    if (!isKeyword) return [key, withRefs(value, change)];
    if (key === '$ref') return [key, change(value)];
    return [key, VALUE_KEYWORDS.has(key) ? value : withRefs(value, change, key !== 'properties')];
  });
  return Object.fromEntries(entries);
}
