import * as fc from 'fast-check';

const FORMATS = {
  email: fc.nat().map((n) => `person${n}@example.com`),
  uuid: fc.uuid(),
  uri: fc.constant('https://example.com/'),
  date: fc.constant('2026-02-28'),
  'date-time': fc.constant('2026-02-28T12:00:00Z'),
};

/** Values that a JSON Schema accepts, as far as its keywords tell. */
export function validValues(schema) {
  const { type, minimum = -1e6, maximum = 1e6 } = schema;
  if ('const' in schema) return fc.constant(schema.const);
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.anyOf ?? schema.oneOf)
    return fc.oneof(...(schema.anyOf ?? schema.oneOf).map(validValues));
  if (Array.isArray(type))
    return fc.oneof(...type.map((each) => validValues({ ...schema, type: each })));
  if (type === 'object') {
    const properties = Object.entries(schema.properties ?? {}).map(([name, each]) => [
      name,
      validValues(each),
    ]);
    return fc.record(Object.fromEntries(properties), { requiredKeys: schema.required ?? [] });
  }
  if (type === 'array')
    return fc.array(validValues(schema.items ?? {}), {
      minLength: schema.minItems,
      maxLength: (schema.minItems ?? 0) + 1,
    });
  if (type === 'integer' || type === 'number')
    return fc.integer({ min: Math.max(minimum, -(2 ** 31)), max: Math.min(maximum, 2 ** 31 - 1) });
  if (type === 'boolean') return fc.boolean();
  if (type === 'null') return fc.constant(null);
  if (FORMATS[schema.format]) return FORMATS[schema.format];
  // fast-check cannot generate from a lookahead.
  if (schema.pattern?.includes('(?!') || schema.pattern?.includes('(?='))
    return fc.stringMatching(/^[a-z]{8}$/);
  return schema.pattern
    ? fc.stringMatching(new RegExp(schema.pattern))
    : fc.string({
        minLength: schema.minLength ?? 1,
        maxLength: Math.min(schema.maxLength ?? 40, 40),
      });
}

export const oddValues = fc.oneof(
  fc.constantFrom(
    null,
    '',
    ' ',
    'a\0b',
    '\ud800',
    "'; --",
    '%',
    -1,
    1e30,
    0.5,
    true,
    [],
    {},
    [[null]],
    'x'.repeat(3000),
  ),
  fc.jsonValue({ maxDepth: 2 }),
);

/** Valid values with one field, or the whole value, replaced by one of `oddValues`. */
export function corruptedValues(schema) {
  const names = Object.keys(schema.properties ?? {});
  if (names.length === 0) return oddValues;
  return fc
    .tuple(validValues(schema), fc.constantFrom(...names), oddValues)
    .map(([value, name, replacement]) => ({ ...value, [name]: replacement }));
}
