export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

/** The document's named schemas. */
export type Components = Readonly<Record<string, Schema>>;

/** Formats a JSON schema like a TypeScript type. */
export function shapeOf(root: Schema, components: Components): string {
  // A component is expanded only the first time, so that a recursive one terminates.
  const expanded = new Set<string>();

  function describeComponent(reference: string, indent: string): string {
    const name = reference.slice(reference.lastIndexOf('/') + 1);
    const component = components[name];
    if (!component || expanded.has(name)) return name;
    expanded.add(name);
    const shape = describe(component, indent);
    return component.properties ? `${name} ${shape}` : `${name} (${shape})`;
  }

  function describe(schema: Schema, indent: string): string {
    const { type = 'any', format, anyOf, items, properties, required = [] } = schema;
    if (schema.$ref) return describeComponent(schema.$ref, indent);
    if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
    if (anyOf) return anyOf.map((each) => describe(each, indent)).join(' | ');
    if (items) return `${describe(items, indent)}[]`;
    if (!properties) return format ?? [type].flat().join(' | ');
    const lines = Object.entries(properties).map(
      ([name, each]) =>
        `${indent}  ${name}${required.includes(name) ? '' : '?'}: ${describe(each, `${indent}  `)}`,
    );
    return `{\n${lines.join('\n')}\n${indent}}`;
  }

  return describe(root, '');
}
