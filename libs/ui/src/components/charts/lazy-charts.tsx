import { lazy, type ReactNode, Suspense } from 'react';
import { recovering } from '../../state/loading/reload-once.ts';
import { Skeleton } from '../display/progress.tsx';
import type { BarChartProps } from './bar-chart.tsx';

const Bars = lazy(() => recovering(import('./bar-chart.tsx')));

/** Its code is fetched only by a page that draws it. */
export function BarChart(props: BarChartProps): ReactNode {
  return (
    <Suspense fallback={<Skeleton className="h-44" />}>
      <Bars {...props} />
    </Suspense>
  );
}
