export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}

export function report(
  label: string,
  value: number,
  unit: string,
  target?: { atMost: number } | { atLeast: number },
): void {
  const isMet = target && ('atMost' in target ? value <= target.atMost : value >= target.atLeast);
  const goal =
    target && ('atMost' in target ? `at most ${target.atMost}` : `at least ${target.atLeast}`);
  const figure = value.toFixed(unit === '×' ? 2 : Number.isInteger(value) || value >= 1000 ? 0 : 1);
  console.log(
    `  ${label}: ${figure} ${unit}${goal ? ` (target ${goal}: ${isMet ? 'met' : 'MISSED'})` : ''}`,
  );
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}
