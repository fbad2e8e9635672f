import type { Step } from './diff.ts';

export interface Risk {
  readonly losesData: boolean;
  readonly message: string;
}

export function riskOf(step: Step): Risk | undefined {
  if (step.do === 'dropTable')
    return { losesData: true, message: `drops the table ${step.table} with its rows` };
  if (step.do === 'dropColumn') {
    return { losesData: true, message: `drops ${step.table}.${step.name} with its values` };
  }
  if (
    step.do === 'addColumn' &&
    !step.column.nullable &&
    !step.column.default &&
    step.name !== 'tenant_id'
  ) {
    const message = `${step.table}.${step.name} is required and has no default, so this fails if there are rows`;
    return { losesData: false, message };
  }
  if (step.do !== 'alterColumn') return undefined;
  const subject = `${step.table}.${step.name}`;
  if (!holdsAll(step.from.type, step.to.type)) {
    return {
      losesData: true,
      message: `${subject} goes from ${step.from.type} to ${step.to.type}, which may round or refuse values`,
    };
  }
  if (step.from.nullable && !step.to.nullable) {
    return {
      losesData: false,
      message: `${subject} becomes required, so this fails if a row has no value`,
    };
  }
  return undefined;
}

/** Pairs of a dropped and an added thing that look alike, written as `--rename` takes them. */
export function likelyRenames(steps: readonly Step[]): string[] {
  return steps.flatMap((dropped) =>
    steps.flatMap((added) => {
      if (dropped.do === 'dropTable' && added.do === 'createTable') {
        const [before, after] = [dropped, added].map(({ shape }) =>
          [...shape.columns.keys()].sort().join(),
        );
        return before === after ? `${dropped.table}=${added.table}` : [];
      }
      if (dropped.do !== 'dropColumn' || added.do !== 'addColumn') return [];
      const isAlike =
        dropped.table === added.table && family(dropped.column.type) === family(added.column.type);
      return isAlike ? `${dropped.table}.${dropped.name}=${added.name}` : [];
    }),
  );
}

function family(type: string): string {
  return type.replace(/\(.*/, '').replace('character varying', 'text');
}

function holdsAll(from: string, to: string): boolean {
  if (from === to || to === 'text' || (from === 'integer' && to === 'bigint')) return true;
  if (from.split('(')[0] !== to.split('(')[0]) return false;
  const [[fromSize = 0, fromScale = 0], [toSize = 0, toScale = 0]] = [sizes(from), sizes(to)];
  return toScale >= fromScale && toSize - toScale >= fromSize - fromScale;
}

function sizes(type: string): number[] {
  return (type.match(/\d+/g) ?? []).map(Number);
}
