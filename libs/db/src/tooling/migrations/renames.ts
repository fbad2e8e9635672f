import { DbError } from '../../errors/errors.ts';
import { snakeCase } from '../../schema/naming.ts';
import type { Step } from './diff.ts';
import type { TableShape } from './shape.ts';

export type Rename = Step & { do: 'renameTable' | 'renameColumn' };

export function parseRename(text: string): Rename {
  const [, table, name, to] = /^(\w+)(?:\.(\w+))?=(\w+)$/.exec(snakeCase(text.trim())) ?? [];
  if (!table || !to) {
    throw new DbError(
      'invalid_rename',
      `Write "${text}" as table=new_name or table.column=new_name.`,
    );
  }
  return name ? { do: 'renameColumn', table, name, to } : { do: 'renameTable', table, to };
}

export function reverse(step: Rename): Rename {
  return step.do === 'renameColumn'
    ? { ...step, name: step.to, to: step.name }
    : { ...step, table: step.to, to: step.table };
}

/** Pairs of a dropped and an added thing that look alike, written as `--rename` takes them. */
export function likelyRenames(steps: readonly Step[]): string[] {
  return steps.flatMap((dropped) =>
    steps.flatMap((added) => {
      if (dropped.do === 'dropTable' && added.do === 'createTable') {
        const isAlike = columnNames(dropped.shape) === columnNames(added.shape);
        return isAlike ? `${dropped.table}=${added.table}` : [];
      }
      if (dropped.do !== 'dropColumn' || added.do !== 'addColumn') return [];
      const isAlike =
        dropped.table === added.table && family(dropped.column.type) === family(added.column.type);
      return isAlike ? `${dropped.table}.${dropped.name}=${added.name}` : [];
    }),
  );
}

function columnNames({ columns }: TableShape): string {
  return [...columns.keys()].sort().join();
}

function family(type: string): string {
  return type.replace(/\(.*/, '').replace('character varying', 'text');
}
