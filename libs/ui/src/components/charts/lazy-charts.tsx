import { lazy, type ReactNode, Suspense } from 'react';
import { reloadOnFailure } from '../../state/loading/reload-once.ts';
import { Skeleton } from '../display/progress.tsx';
import type { BarChartProps } from './bar-chart.tsx';

const Bars = lazy(() => reloadOnFailure(import('./bar-chart.tsx')));

/** A chart of vertical bars with their values. Its code is loaded only when a page renders it. */
export function BarChart(props: BarChartProps): ReactNode {
  return (
    <Suspense fallback={<Skeleton className="h-44" />}>
      <Bars {...props} />
    </Suspense>
  );
}
