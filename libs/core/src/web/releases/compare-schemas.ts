import { isDeepStrictEqual } from 'node:util';
import type { JsonSchema } from '../openapi/json-schema.ts';

/** Who produces the values: the server for props, and the pages for a body or a query. */
export type Sender = 'server' | 'pages';

const DATE_FORMATS: readonly unknown[] = ['date', 'date-time'];

/**
 * Why the two sides do not fit. They fit if the receiver takes every value of the sender, and the
 * server has every field that the pages know. Limits such as a length are left to validation.
 */
export function compareSchemas(
  { pages, server }: Record<Sender, JsonSchema>,
  sender: Sender,
  name: string,
): string[] {
  if (isDeepStrictEqual(pages, server)) return [];
  const [sent, taken] = sender === 'server' ? [server, pages] : [pages, server];
  return new Comparison(sent, taken, sender).of(sent, taken, name);
}

class Comparison {
  readonly #sentRoot: JsonSchema;
  readonly #takenRoot: JsonSchema;
  readonly #sender: Sender;
  /** The pairs under comparison, to which a recursive schema comes back. */
  readonly #open: [JsonSchema, JsonSchema][] = [];

  constructor(sentRoot: JsonSchema, takenRoot: JsonSchema, sender: Sender) {
    this.#sentRoot = sentRoot;
    this.#takenRoot = takenRoot;
    this.#sender = sender;
  }

  of(sent: JsonSchema, taken: JsonSchema, path: string): string[] {
    if (this.#open.some(([one, other]) => one === sent && other === taken)) return [];
    this.#open.push([sent, taken]);
    const choices = alternativesOf(taken, this.#takenRoot);
    const differences = alternativesOf(sent, this.#sentRoot).flatMap((each) => {
      const admitting = choices.filter((choice) => admits(choice, each, this.#sender));
      const ofSameKind = admitting.filter((choice) => hasSameTags(choice, each));
      const [fewest] = (ofSameKind.length > 0 ? ofSameKind : admitting)
        .map((choice) => this.#ofParts(each, choice, path))
        .sort((a, b) => a.length - b.length);
      return fewest ?? this.#mismatch(each, choices, path);
    });
    this.#open.pop();
    return differences;
  }

  #mismatch(sent: JsonSchema, choices: readonly JsonSchema[], path: string): string {
    const taken = choices.map(describe).join(' or ');
    return this.#sender === 'server'
      ? `${path}: the server may send ${describe(sent)}, and the pages expect ${taken}.`
      : `${path}: the pages may send ${describe(sent)}, and the server takes ${taken}.`;
  }

  #ofParts(sent: JsonSchema, taken: JsonSchema, path: string): string[] {
    if (taken.allOf && !isDeepStrictEqual(sent.allOf, taken.allOf))
      return [`${path}: it is an intersection, whose parts differ.`];
    if (!taken.type) return [];
    const parts = (schema: JsonSchema) =>
      [schema.prefixItems ?? [], schema.items, schema.additionalProperties].flat() as JsonSchema[];
    const sentParts = parts(sent);
    const ofItems = parts(taken).flatMap((part, index) =>
      typeof part === 'object' ? this.of(sentParts[index] || {}, part, `${path}[]`) : [],
    );
    return [...ofItems, ...this.#ofFields(sent, taken, path)];
  }

  #ofFields(sent: JsonSchema, taken: JsonSchema, path: string): string[] {
    const isFromServer = this.#sender === 'server';
    return Object.keys({ ...sent.properties, ...taken.properties }).flatMap((name) => {
      const at = `${path}.${name}`;
      const sentField = sent.properties?.[name];
      const takenField = taken.properties?.[name];
      if (isFromServer && !sentField)
        return `${at}: the pages expect it, and the server does not send it.`;
      if (!isFromServer && !takenField && !taken.additionalProperties)
        return `${at}: the pages send it, and the server would drop it.`;
      if (taken.required?.includes(name) && !sent.required?.includes(name)) {
        return isFromServer
          ? `${at}: the pages always expect it, and the server may leave it out.`
          : `${at}: the server requires it, and the pages may not send it.`;
      }
      return sentField && takenField ? this.of(sentField, takenField, at) : [];
    });
  }
}

/** Splits a schema into ones that have one type, or one value. */
function alternativesOf(schema: JsonSchema, root: JsonSchema): JsonSchema[] {
  const { $ref, type, anyOf, oneOf, enum: values } = schema;
  if (typeof $ref === 'string') {
    const name = $ref.split('/')[2]?.replaceAll('~1', '/').replaceAll('~0', '~');
    const target = name ? (root.$defs as Record<string, JsonSchema>)[name] : root;
    return alternativesOf(target ?? {}, root);
  }
  const union = (anyOf ?? oneOf) as JsonSchema[] | undefined;
  if (union) return union.flatMap((each) => alternativesOf(each, root));
  if (Array.isArray(values))
    return values.map((value) => ({ type: value === null ? 'null' : typeof value, const: value }));
  return Array.isArray(type) ? type.map((each) => ({ ...schema, type: each })) : [schema];
}

function admits(taken: JsonSchema, sent: JsonSchema, sender: Sender): boolean {
  if ('const' in taken) return taken.const === sent.const;
  if (!taken.type) return true;
  const isDate = DATE_FORMATS.includes(taken.format);
  if (sender === 'server' && isDate && taken.format !== sent.format) return false;
  return taken.type === sent.type || (taken.type === 'number' && sent.type === 'integer');
}

/** Tells the members of a discriminated union apart. */
function hasSameTags(taken: JsonSchema, sent: JsonSchema): boolean {
  return Object.entries(taken.properties ?? {}).every(
    ([name, field]) => !('const' in field) || field.const === sent.properties?.[name]?.const,
  );
}

function describe(schema: JsonSchema): string {
  if ('const' in schema) return JSON.stringify(schema.const);
  return String(DATE_FORMATS.includes(schema.format) ? schema.format : (schema.type ?? 'anything'));
}
