import type { ColumnShape, RuleShape, SchemaShape, TableShape } from './shape.ts';

export type Step = { readonly table: string } & (
  | { readonly do: 'createTable' | 'dropTable'; readonly shape: TableShape }
  | { readonly do: 'renameTable'; readonly to: string }
  | { readonly do: 'addColumn' | 'dropColumn'; readonly name: string; readonly column: ColumnShape }
  | { readonly do: 'renameColumn'; readonly name: string; readonly to: string }
  | {
      readonly do: 'alterColumn';
      readonly name: string;
      readonly from: ColumnShape;
      readonly to: ColumnShape;
    }
  | { readonly do: 'addRule' | 'dropRule'; readonly name: string; readonly rule: RuleShape }
);

const NO_TABLE: TableShape = { columns: new Map(), rules: new Map() };

/** The steps from one shape to another, in an order that PostgreSQL accepts. */
export function diff(from: SchemaShape, to: SchemaShape): Step[] {
  const steps: Step[] = [];
  for (const table of new Set([...from.keys(), ...to.keys()])) {
    const [before, after] = [from.get(table), to.get(table)];
    if (before && after) steps.push(...diffColumns(table, before, after));
    else if (after) steps.push({ do: 'createTable', table, shape: after });
    else if (before) steps.push({ do: 'dropTable', table, shape: before });
    steps.push(...diffRules(table, before ?? NO_TABLE, after ?? NO_TABLE, !after));
  }
  return steps.sort((a, b) => phaseOf(a) - phaseOf(b));
}

function* diffColumns(table: string, from: TableShape, to: TableShape): Generator<Step> {
  for (const [name, column] of from.columns) {
    if (!to.columns.has(name)) yield { do: 'dropColumn', table, name, column };
  }
  for (const [name, column] of to.columns) {
    const old = from.columns.get(name);
    if (!old) {
      yield { do: 'addColumn', table, name, column };
    } else if (
      old.type !== column.type ||
      old.nullable !== column.nullable ||
      old.fingerprint !== column.fingerprint
    ) {
      yield { do: 'alterColumn', table, name, from: old, to: column };
    }
  }
}

function* diffRules(
  table: string,
  from: TableShape,
  to: TableShape,
  isDropped: boolean,
): Generator<Step> {
  const keeps = (name: string) =>
    from.rules.has(name) &&
    to.rules.has(name) &&
    from.rules.get(name)?.fingerprint === to.rules.get(name)?.fingerprint;
  for (const [name, rule] of from.rules) {
    // A dropped table takes its rules along, but its keys may hold up other tables' steps.
    const goesWithTable = isDropped && rule.kind !== 'foreignKey';
    if (!keeps(name) && !goesWithTable) yield { do: 'dropRule', table, name, rule };
  }
  for (const [name, rule] of to.rules) {
    if (!keeps(name)) yield { do: 'addRule', table, name, rule };
  }
}

function phaseOf(step: Step): number {
  if (step.do === 'dropRule') return step.rule.kind === 'foreignKey' ? 0 : 1;
  if (step.do === 'addRule') return step.rule.kind === 'foreignKey' ? 5 : 4;
  return step.do === 'dropTable' ? 2 : 3;
}
