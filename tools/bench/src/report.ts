type Target = { atMost: number } | { atLeast: number };

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

export function report(label: string, value: number, unit: string, target?: Target): void {
  const figure = value.toFixed(decimalPlaces(value, unit));
  const verdict = target ? ` (target ${describeTarget(value, target)})` : '';
  console.log(`  ${label}: ${figure} ${unit}${verdict}`);
}

function decimalPlaces(value: number, unit: string): number {
  if (unit === '×') return 2;
  return Number.isInteger(value) || value >= 1000 ? 0 : 1;
}

function describeTarget(value: number, target: Target): string {
  const isMet = 'atMost' in target ? value <= target.atMost : value >= target.atLeast;
  const goal = 'atMost' in target ? `at most ${target.atMost}` : `at least ${target.atLeast}`;
  return `${goal}: ${isMet ? 'met' : 'MISSED'}`;
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}
