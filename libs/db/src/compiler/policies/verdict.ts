import type { Knex } from 'knex';
import type { QueryOptions } from '../../schema/mixin-rules.ts';
import type { Table } from '../../schema/table.ts';

/** What a rule says of a row: the same for all rows, or SQL that decides for each. */
export type Verdict = boolean | Knex.Raw;

/** A table as one query names it, for writing conditions on its rows. */
export interface Subject {
  readonly table: Table;
  /** How many of a policy's subqueries it is inside. */
  readonly depth: number;
  ref(field: string): string;
  sql(text: string, bindings?: readonly unknown[]): Knex.Raw;
  /** Another table in a subquery, with the filter of its mixins and without its policy. */
  nested(
    table: Table,
    options?: QueryOptions,
  ): { subject: Subject; alias: string; filter: Verdict };
}

export function allHold(subject: Subject, verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes(false) ? false : (joined(subject, verdicts, ' and ') ?? true);
}

export function anyHolds(subject: Subject, verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes(true) ? true : (joined(subject, verdicts, ' or ') ?? false);
}

/** A boolean that is never null, for a select list. */
export function asBoolean(subject: Subject, verdict: Verdict): Knex.Raw {
  return typeof verdict === 'boolean'
    ? subject.sql(String(verdict))
    : subject.sql('((?) is true)', [verdict]);
}

/** Whether `table` has a row whose `field` equals the subject's `ownField` and that passes `test`. */
export function someRow(
  subject: Subject,
  { table, field, ownField, options }: Link,
  test: (row: Subject) => Verdict,
): Verdict {
  const { subject: row, alias, filter } = subject.nested(table, options);
  const link = row.sql('?? = ??', [row.ref(field), subject.ref(ownField)]);
  const condition = allHold(row, [link, filter, test(row)]);
  return (
    condition &&
    row.sql('exists (select from ?? as ?? where ?)', [table.fullName, alias, condition])
  );
}

interface Link {
  readonly table: Table;
  readonly field: string;
  readonly ownField: string;
  readonly options?: QueryOptions;
}

function joined(
  subject: Subject,
  verdicts: readonly Verdict[],
  operator: string,
): Knex.Raw | undefined {
  const parts = verdicts.filter((verdict) => typeof verdict !== 'boolean');
  return parts.length > 1 ? subject.sql(parts.map(() => '(?)').join(operator), parts) : parts[0];
}
