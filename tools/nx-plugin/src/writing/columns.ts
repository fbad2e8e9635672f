// Rules that the model's source and its first migration have to agree on.
import type { Entity } from '../describe/entity.ts';
import type { Field } from '../describe/fields.ts';

type Modifier = 'nullable' | 'unique' | 'indexed';

/** A reference to another module has no foreign key, since a module stays inside its own schema. */
export function isForeignId({ references }: Entity, { type, name }: Field): boolean {
  return type === 'reference' && !references.get(name)?.table;
}

export function defaultsToFalse({ type, optional }: Field): boolean {
  return type === 'boolean' && !optional;
}

export function modifiersOf(entity: Entity, field: Field): Modifier[] {
  const modifiers: Modifier[] = [...field.modifiers];
  if (isForeignId(entity, field) && modifiers.length === 0) modifiers.push('indexed');
  return field.optional ? ['nullable', ...modifiers] : modifiers;
}
