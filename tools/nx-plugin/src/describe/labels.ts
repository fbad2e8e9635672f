import type { Table } from '@mortise/db/tooling';

interface Candidate {
  readonly name: string;
  readonly type: string;
  readonly optional: boolean;
}

const UNREADABLE = ['json', 'uuid', 'boolean', 'reference', 'user', 'many', 'files'];

/** The field that best names a record for people, and those in which a picker searches. */
export function labelsOf(fields: readonly Candidate[]): { label: string; search: string[] } {
  const readable = fields.filter(({ type }) => !UNREADABLE.includes(type));
  const strings = readable.filter(({ type }) => type === 'string');
  const sequences = readable.filter(({ type }) => type === 'sequence');
  const preferred = [...strings, ...sequences, ...readable];
  const label = (preferred.find(({ optional }) => !optional) ?? preferred[0])?.name ?? 'id';
  const others = [...strings, ...sequences].map(({ name }) => name);
  return { label, search: [...new Set([label, ...others])] };
}

/** Leaves out what a label must not give away. */
export function labelsOfTable(table: Table): ReturnType<typeof labelsOf> {
  const candidates = [...table.columns].flatMap(([name, column]) => {
    const isMixed = table.managed.has(name) && !column.isSequence;
    const isGuarded = column.sensitive || table.policy?.fields?.[name]?.read;
    const isRelation = table.declaredRelations.has(name.replace(/Id$/, ''));
    const type = column.isSequence ? 'sequence' : column.type.kind;
    return isMixed || isGuarded || isRelation ? [] : { name, type, optional: !!column.nullable };
  });
  const { label, search } = labelsOf(candidates);
  return { label: table.options.label ?? label, search };
}
