import { MAX_INDEXED_CHARACTERS } from '../../schema/listing.ts';
import { conversionOf, lengthOf } from './conversions.ts';
import type { Step } from './diff.ts';
import type { PlacedRule } from './rule-sql.ts';
import { type ColumnShape, isSameRule, type RuleShape, type SchemaShape } from './shape.ts';

export interface Risk {
  readonly losesData: boolean;
  readonly message: string;
}

/** The schema before and after a migration. */
export interface Transition {
  readonly from: SchemaShape;
  readonly to: SchemaShape;
}

type Alteration = Step & { do: 'alterColumn' };

const TEXT_LITERAL = /'(?:[^']|'')*'::text/g;

/** What a step can lose, and what it can fail on in a database that is in use. */
export function risksOf(step: Step, transition: Transition): Risk[] {
  switch (step.do) {
    case 'dropTable':
      return [loss(`drops the table ${step.table} with its rows`)];
    case 'dropColumn':
      return [
        loss(`drops ${step.table}.${step.name} with its values`),
        ...(isTenantColumn(step) ? [] : blockedBy(step, step.column)),
      ];
    case 'addColumn':
      return step.column.nullable || step.column.default || isTenantColumn(step)
        ? []
        : [
            check(
              `${step.table}.${step.name} is required and has no default, so this fails if there are rows`,
            ),
          ];
    case 'alterColumn':
      return risksOfAltering(step);
    case 'addRule':
      return transition.from.has(step.table) ? risksOfRule(step, transition) : [];
    default:
      return [];
  }
}

/** The column of `MultiTenant`, for which the rows that are there get the default tenant. */
export function isTenantColumn({ name, column }: { name: string; column: ColumnShape }): boolean {
  return name === 'tenant_id' && column.type === 'text' && !column.nullable && !column.default;
}

function risksOfAltering(step: Alteration): Risk[] {
  const { from, to } = step;
  const subject = `${step.table}.${step.name}`;
  const risks = from.type === to.type ? [] : blockedBy(step, from);
  if (!conversionOf(from.type, to.type).isLossless) {
    risks.push(
      loss(`${subject} goes from ${from.type} to ${to.type}, which may round or refuse values`),
    );
  }
  if (from.nullable && !to.nullable) {
    risks.push(check(`${subject} becomes required, so this fails if a row has no value`));
  }
  return risks;
}

function blockedBy({ table, name }: { table: string; name: string }, column: ColumnShape): Risk[] {
  return (column.dependents ?? []).map((dependent) =>
    check(
      `${dependent} uses ${table}.${name}, so drop it before this step and create it again afterwards`,
    ),
  );
}

function risksOfRule(step: PlacedRule, transition: Transition): Risk[] {
  const { table, rule } = step;
  const before = transition.from.get(table);
  const earlier = [...(before?.rules.values() ?? [])];
  const columns = (rule.columns ?? []).flatMap((name) => name ?? []);
  if (columns.length === 0 || earlier.some((old) => isSameRule(old, rule))) return [];
  const isNew = (name: string) => !before?.columns.has(name);
  const startsEmpty = columns.some((name) => {
    const column = transition.to.get(table)?.columns.get(name);
    return isNew(name) && column?.nullable && column.default === undefined;
  });
  const subject = `${table}.${columns.filter((name) => name !== 'tenant_id').join(' and ')}`;

  if (rule.kind === 'foreignKey') {
    const holds = startsEmpty || earlier.some((old) => impliesReference(old, step, transition));
    return holds
      ? []
      : [check(`${subject} must refer to ${rule.parent}, so this fails if a row has another id`)];
  }
  if (rule.kind === 'constraint' && !rule.unique) {
    const holds = columns.every(isNew) || earlier.some((old) => impliesValues(old, rule));
    return holds
      ? []
      : [check(`${subject} allows fewer values, so this fails if a row has another`)];
  }
  const risks: Risk[] = [];
  if (rule.unique && !startsEmpty && !earlier.some((old) => impliesUnique(old, rule))) {
    risks.push(check(`${subject} becomes unique, so this fails if two rows are alike`));
  }
  if (mayOverflowIndex(step, transition)) {
    risks.push(
      check(`${subject} gets an index, so this fails if a row has over 2,700 bytes there`),
    );
  }
  return risks;
}

function impliesUnique(old: RuleShape, rule: RuleShape): boolean {
  const conditionOf = ({ fingerprint = '' }: RuleShape) => / WHERE .*/.exec(fingerprint)?.[0];
  const coversSameRows = [undefined, conditionOf(rule)].includes(conditionOf(old));
  return !!old.unique && coversSameRows && isWithin(old, rule);
}

/** Whether both are an enum's check on one column, and the new one has all of the old values. */
function impliesValues(old: RuleShape, rule: RuleShape): boolean {
  const { fingerprint: list = '' } = old;
  const isEnum = /^false CHECK \(\(\S+ = (ANY \(ARRAY\[[, ]*\]\))?\)\)$/.test(
    list.replace(TEXT_LITERAL, ''),
  );
  const allowed = new Set(rule.fingerprint?.match(TEXT_LITERAL));
  return isEnum && isWithin(old, rule) && new Set(list.match(TEXT_LITERAL)).isSubsetOf(allowed);
}

/** A key gains or loses the tenant when both of its tables do. */
function impliesReference(
  old: RuleShape,
  { table, rule }: PlacedRule,
  { from }: Transition,
): boolean {
  if (old.kind !== 'foreignKey' || old.parent !== rule.parent) return false;
  const hadTenants = [table, rule.parent].some((name) =>
    from.get(name ?? '')?.columns.has('tenant_id'),
  );
  return isWithin(rule, old) || (!hadTenants && isWithin(old, rule));
}

function mayOverflowIndex({ table, rule }: PlacedRule, { from, to }: Transition): boolean {
  const before = from.get(table);
  const isEnum = (name: string) =>
    [...(to.get(table)?.rules.values() ?? [])].some(
      ({ kind, unique, columns }) => kind === 'constraint' && !unique && columns?.includes(name),
    );
  const lengths = (rule.columns ?? []).map((name) => {
    const old = name && name !== 'tenant_id' && !isEnum(name) && before?.columns.get(name);
    if (!old) return { name, length: 0 };
    const type = to.get(table)?.columns.get(name)?.type ?? old.type;
    return { name, length: Math.min(lengthOf(old.type), lengthOf(type)) };
  });
  const texts = { ...rule, columns: lengths.flatMap(({ name, length }) => (length ? name : [])) };
  const wasIndexed = [...(before?.rules.values() ?? [])].some(
    (old) =>
      (old.kind === 'index' || old.unique) && !old.body.includes(' WHERE ') && isWithin(texts, old),
  );
  return (
    !wasIndexed && lengths.reduce((sum, { length }) => sum + length, 0) > MAX_INDEXED_CHARACTERS
  );
}

function isWithin(part: RuleShape, whole: RuleShape): boolean {
  return !!part.columns?.every((name) => name !== null && whole.columns?.includes(name));
}

function loss(message: string): Risk {
  return { losesData: true, message };
}

function check(message: string): Risk {
  return { losesData: false, message };
}
