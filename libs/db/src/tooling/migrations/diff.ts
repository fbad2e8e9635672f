import {
  type ColumnShape,
  isSameRule,
  type RuleShape,
  type SchemaShape,
  type TableShape,
} from './shape.ts';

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
  | {
      readonly do: 'renameRule';
      readonly name: string;
      readonly to: string;
      readonly rule: RuleShape;
    }
);

const NO_TABLE: TableShape = { columns: new Map(), rules: new Map() };

/** The steps from one shape to another, in an order that PostgreSQL accepts. */
export function diff(from: SchemaShape, to: SchemaShape): Step[] {
  const steps: Step[] = [];
  const usedNames = new Set(from.values().flatMap(({ rules }) => rules.keys()));
  const tables = [...new Set([...from.keys(), ...to.keys()])];
  const diffAllRules = (rekeyed: ReadonlySet<string>) =>
    tables.flatMap((table) => [
      ...diffRules(table, from.get(table), to.get(table), { usedNames, rekeyed }),
    ]);

  for (const table of tables) {
    const before = from.get(table);
    const after = to.get(table);
    if (before && after) steps.push(...diffColumns(table, before, after));
    else if (after) steps.push({ do: 'createTable', table, shape: after });
    else if (before) steps.push({ do: 'dropTable', table, shape: before });
  }
  const rekeyed = diffAllRules(new Set()).flatMap((step) =>
    step.do === 'dropRule' && step.rule.unique && step.rule.columns?.includes('id')
      ? step.table
      : [],
  );
  steps.push(...diffAllRules(new Set(rekeyed)));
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

interface RuleContext {
  /** The names of all rules beforehand. */
  readonly usedNames: ReadonlySet<string>;
  /** The tables that lose a key, which the foreign keys that point at them would block. */
  readonly rekeyed: ReadonlySet<string>;
}

function* diffRules(
  table: string,
  from: TableShape | undefined,
  to: TableShape | undefined,
  { usedNames, rekeyed }: RuleContext,
): Generator<Step> {
  const missing = new Map((to ?? NO_TABLE).rules);
  const surplus = new Map((from ?? NO_TABLE).rules);
  // A key column takes its indexes along when it is dropped.
  const isRebuilt = (column: string | null) => {
    const rule = from?.rules.get(column ?? '');
    return rule?.kind === 'keyColumn' && !isSameRule(rule, to?.rules.get(column ?? ''));
  };
  const canStay = (rule: RuleShape, wanted: RuleShape | undefined) =>
    isSameRule(rule, wanted) && !rekeyed.has(rule.parent ?? '') && !rule.columns?.some(isRebuilt);
  for (const [name, rule] of surplus) {
    if (!canStay(rule, missing.get(name))) continue;
    missing.delete(name);
    surplus.delete(name);
  }
  for (const [name, rule] of surplus) {
    const [newName] =
      missing.entries().find(([each, wanted]) => !usedNames.has(each) && canStay(rule, wanted)) ??
      [];
    if (newName && rule.kind !== 'policy') {
      missing.delete(newName);
      yield { do: 'renameRule', table, name, to: newName, rule };
    } else if (to || rule.kind === 'foreignKey' || rule.kind === 'wordIndex') {
      // A dropped table takes its rules along, but not its words, and its keys may block others.
      yield { do: 'dropRule', table, name, rule };
    }
  }
  for (const [name, rule] of missing) yield { do: 'addRule', table, name, rule };
}

const PHASES = [
  'dropRule foreignKey',
  'dropRule',
  'dropRule keyColumn',
  'dropTable',
  'renameRule',
  'other',
  'addRule keyColumn',
  'addRule',
  'addRule foreignKey',
];

function phaseOf(step: Step): number {
  const names = ['rule' in step ? `${step.do} ${step.rule.kind}` : '', step.do, 'other'];
  return PHASES.indexOf(names.find((name) => PHASES.includes(name)) as string);
}
