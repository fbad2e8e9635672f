import { Progress as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';
import { useT } from '../../state/translations/use-t.ts';

interface ProgressProps {
  /** The bar's name for screen readers. */
  label: string;
  /** How much is done. It is clamped to the range from 0 to 100. */
  percent: number;
}

/** A horizontal bar that shows how far a task has come. */
export function Progress({ label, percent }: ProgressProps): ReactNode {
  const value = Math.min(100, Math.max(0, percent));
  return (
    <Primitive.Root
      value={value}
      aria-label={label}
      className="h-2 w-full overflow-hidden rounded-full bg-line"
    >
      <Primitive.Indicator
        className="h-full bg-primary motion-safe:transition-[width]"
        style={{ width: `${value}%` }}
      />
    </Primitive.Root>
  );
}

interface SkeletonProps {
  /** CSS classes for its size, which replace the default. Default: `h-24`. */
  className?: string;
}

/** A pulsing placeholder for content that is still loading. */
export function Skeleton({ className = 'h-24' }: SkeletonProps): ReactNode {
  const t = useT();
  return (
    <div
      role="status"
      aria-label={t('core.ui.loading')}
      className={`rounded-panel bg-subtle motion-safe:animate-pulse ${className}`}
    />
  );
}
