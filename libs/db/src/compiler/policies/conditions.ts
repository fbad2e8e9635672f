import { fitsAsId } from '../../schema/columns/column-value.ts';
import { relationOf } from '../../schema/relations.ts';
import type { Row } from '../../schema/row.ts';
import { allHold, anyHolds, type Subject, someRow, type Verdict } from './verdict.ts';

const OPERATORS: Record<string, string> = { gt: '>', gte: '>=', lt: '<', lte: '<=' };

/** Turns what a rule has returned into SQL. Anything that is missing matches no row. */
export function verdictOf(subject: Subject, condition: unknown): Verdict {
  if (typeof condition === 'boolean') return condition;
  if (!condition) return false;
  if (Array.isArray(condition)) {
    const alternatives = condition.map((each) => verdictOf(subject, each));
    return anyHolds(subject, alternatives);
  }
  if (!isRecord(condition)) {
    throw subject.table.definitionError(
      'a rule of its policy has to return true, false or conditions, and cannot be async',
    );
  }
  const tests = Object.entries(condition).map(([name, test]) =>
    subject.table.columns.has(name)
      ? testColumn(subject, name, test)
      : testRelation(subject, name, test),
  );
  return allHold(subject, tests);
}

function testColumn(subject: Subject, field: string, test: unknown): Verdict {
  const column = subject.ref(field);
  if (test === null) return subject.sql('?? is null', [column]);
  if (Array.isArray(test)) {
    const values = test.filter((value) => value !== null && fits(subject, field, value));
    const isListed = values.length > 0 && subject.sql('?? = any(?)', [column, values]);
    return anyHolds(subject, [isListed, test.includes(null) && testColumn(subject, field, null)]);
  }
  if (!isRecord(test)) return fits(subject, field, test) && subject.sql('?? = ?', [column, test]);
  const comparisons = Object.entries(test).map(([operator, value]): Verdict => {
    // Negated, a missing user id would match every row.
    if ([value].flat().includes(undefined)) return false;
    if (operator === 'not') return negated(subject, testColumn(subject, field, value));
    if (Object.hasOwn(OPERATORS, operator))
      return subject.sql(`?? ${OPERATORS[operator]} ?`, [column, value]);
    throw subject.table.definitionError(
      `its policy compares ${field} by "${operator}". Use not, gt, gte, lt or lte`,
    );
  });
  return allHold(subject, comparisons);
}

/** PostgreSQL would fail the query for a user id that is not a UUID, where it only has to match no row. */
function fits({ table }: Subject, field: string, value: unknown): boolean {
  const kind = table.columns.get(field)?.type.kind;
  const isUuid = kind === 'uuid' || kind === 'reference';
  return value !== undefined && (!isUuid || fitsAsId('uuid', String(value)));
}

function negated(subject: Subject, verdict: Verdict): Verdict {
  return typeof verdict === 'boolean' ? !verdict : subject.sql('(?) is not true', [verdict]);
}

/** Whether some related row meets the condition. */
function testRelation(subject: Subject, name: string, condition: unknown): Verdict {
  const relation = relationOf(subject.table, name);
  if (!relation) {
    throw subject.table.definitionError(
      `its policy names "${name}", which is neither a column nor a relation`,
    );
  }
  const { table } = relation.target;
  const test = (row: Subject) => verdictOf(row, condition);
  if (relation.kind === 'manyToMany') {
    const { table: links, ownField, targetField } = relation.through;
    return someRow(subject, { table: links, field: ownField, ownField: 'id' }, (link) =>
      table
        ? someRow(link, { table, field: 'id', ownField: targetField }, test)
        : testEntity(link, name, targetField, condition),
    );
  }
  if (!table) return testEntity(subject, name, relation.field, condition);
  return relation.kind === 'hasMany'
    ? someRow(subject, { table, field: relation.field, ownField: 'id' }, test)
    : someRow(subject, { table, field: 'id', ownField: relation.field }, test);
}

/** Of another module's record, only the id is at hand. */
function testEntity(subject: Subject, name: string, field: string, condition: unknown): Verdict {
  if (isRecord(condition) && Object.keys(condition).join() === 'id')
    return testColumn(subject, field, condition.id);
  throw subject.table.definitionError(`a policy can test only the id of ${name}, as { id: … }`);
}

function isRecord(value: unknown): value is Row {
  return typeof value === 'object' && !!value && Object.getPrototypeOf(value) === Object.prototype;
}
