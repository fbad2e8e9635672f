export interface Schema {
  type?: string | string[];
  format?: string;
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

/** A JSON schema as a TypeScript reader would write it. */
export function shapeOf(schema: Schema, indent = ''): string {
  const { type = 'any', format, anyOf, items, properties, required = [] } = schema;
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  if (anyOf) return anyOf.map((each) => shapeOf(each, indent)).join(' | ');
  if (items) return `${shapeOf(items, indent)}[]`;
  if (!properties) return format ?? [type].flat().join(' | ');
  const lines = Object.entries(properties).map(
    ([name, each]) =>
      `${indent}  ${name}${required.includes(name) ? '' : '?'}: ${shapeOf(each, `${indent}  `)}`,
  );
  return `{\n${lines.join('\n')}\n${indent}}`;
}
