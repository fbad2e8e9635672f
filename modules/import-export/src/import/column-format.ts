import type { Translator } from '@mortise/core';
import type { ImportOptions } from '../contracts.ts';
import { provenFormat } from '../values/column-profile.ts';
import type { Century, DateOrder } from '../values/dates.ts';
import { type DecimalMark, readNumber } from '../values/numbers.ts';
import type { Field } from './fields.ts';
import type { FileColumn, Question } from './file-summary.ts';
import { zoneOfHeading } from './headings.ts';

/** How to read a column. Without a mark or an order, each of its values has only one reading. */
export interface ColumnFormat {
  readonly decimal?: DecimalMark;
  readonly dateOrder?: DateOrder;
  readonly century?: Century;
  readonly timeZone?: string;
}

export function optionFor<Value>(
  byColumn: Readonly<Record<string, Value>> = {},
  { name }: FileColumn,
): Value | undefined {
  return Object.hasOwn(byColumn, name) ? byColumn[name] : undefined;
}

export function formatOf(column: FileColumn, options: ImportOptions): ColumnFormat {
  return {
    decimal: optionFor(options.decimal, column) ?? provenFormat(column.decimal),
    dateOrder: optionFor(options.dateOrder, column) ?? provenFormat(column.dateOrder),
    century: optionFor(options.century, column),
    timeZone: zoneOfHeading(column.heading) ?? options.timeZone,
  };
}

/** What neither the column's values nor the options settle. */
export function formatQuestions(
  t: Translator['t'],
  { name, decimal, dateOrder, shortYear, withoutZone }: FileColumn,
  { kind }: Field,
  format: ColumnFormat,
): Question[] {
  const questions: Question[] = [];
  const ask = (option: keyof ColumnFormat, value: string, choices: Question['choices']) =>
    questions.push({
      option,
      text: t(`import-export.questions.${option}`, { column: name, value }),
      choices,
    });
  const isDate = kind === 'date' || kind === 'timestamp';
  const { ambiguous: number } = decimal;

  if (/^(integer|bigint|decimal)$/.test(kind) && number && !format.decimal) {
    const choices = (['point', 'comma'] as const).map((mark) => {
      const isFraction = number.includes(mark === 'point' ? '.' : ',');
      const answer = isFraction ? 'fraction' : 'thousands';
      return {
        label: t(`import-export.answers.${answer}`, { value: Number(readNumber(number, mark)) }),
        options: { decimal: { [name]: mark } },
      };
    });
    ask('decimal', number, choices);
  }
  if (isDate && dateOrder.ambiguous && !format.dateOrder) {
    const choices = (['day-first', 'month-first'] as const).map((order) => ({
      label: t(`import-export.answers.${order}`),
      options: { dateOrder: { [name]: order } },
    }));
    ask('dateOrder', dateOrder.ambiguous, choices);
  }
  if (isDate && shortYear && !format.century) {
    const choices = (['2000', '1900', 'nearest'] as const).map((century) => ({
      label: t(`import-export.answers.${century}`),
      options: { century: { [name]: century } },
    }));
    ask('century', shortYear, choices);
  }
  if (kind === 'timestamp' && withoutZone && !format.timeZone)
    ask('timeZone', withoutZone, [{ label: 'UTC', options: { timeZone: 'UTC' } }]);
  return questions;
}
