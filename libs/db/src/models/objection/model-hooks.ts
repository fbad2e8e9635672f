import type { Model } from 'objection';

/** Overriding anything else of the base class could change a query, its values or its result. */
const HARMLESS_OVERRIDES = new Set([
  ...['length', 'name', 'prototype', 'constructor'],
  ...['table', 'tableName', 'jsonAttributes', 'relationMappings', 'modifiers'],
  ...['virtualAttributes', '$formatJson', 'toJSON'],
]);
const HOOKS_WITHOUT_DEFAULT = new Set(['jsonSchema', 'columnNameMappers']);
/** Objection caches what it derives from a model class in static members with this prefix. */
const CACHE_PREFIX = '$$';

/**
 * Whether `model` changes how Objection builds its queries or rows. Objection has no list of a
 * model's hooks: they are overridden members, so this looks for overrides of `base`.
 */
export function hasHooks(model: new () => Model, base: new () => Model): boolean {
  // An instance field may be a hook, or a value that each new row starts with.
  const hasInstanceFields = Object.keys(new model()).length > 0;
  return hasInstanceFields || overrides(model, base) || overrides(model.prototype, base.prototype);
}

function overrides(own: object, base: object): boolean {
  if (own === base) return false;
  const isHook = (name: string) =>
    !HARMLESS_OVERRIDES.has(name) &&
    !name.startsWith(CACHE_PREFIX) &&
    (name in base || HOOKS_WITHOUT_DEFAULT.has(name));
  return (
    Object.getOwnPropertyNames(own).some(isHook) || overrides(Object.getPrototypeOf(own), base)
  );
}
