import type { ReactNode } from 'react';

interface Bar {
  /** The text below the bar, which has to be unique in the chart. */
  label: string;
  /** Sets the height, relative to the highest bar. A negative value has no height. */
  value: number;
}

export interface BarChartProps {
  /** The chart's name for screen readers. */
  label: string;
  /** The bars, in reading order. */
  bars: readonly Bar[];
  /** Formats the value above each bar. Default: `String`. */
  format?: (value: number) => string;
}

export default function BarChart({ label, bars, format = String }: BarChartProps): ReactNode {
  const highest = Math.max(1, ...bars.map(({ value }) => value));
  return (
    <ul aria-label={label} className="flex h-44 gap-2">
      {bars.map(({ label: name, value }) => (
        <li key={name} className="flex min-w-0 flex-1 flex-col-reverse text-center text-xs">
          <span className="truncate border-t pt-1.5 text-muted">{name}</span>
          <span
            className="mx-auto w-full max-w-14 rounded-t-sm bg-primary"
            style={{ height: `${(Math.max(0, value) / highest) * 72}%` }}
          />
          <span className="pb-1 font-medium tabular-nums">{format(value)}</span>
        </li>
      ))}
    </ul>
  );
}
