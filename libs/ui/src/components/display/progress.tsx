import { Progress as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';
import { useT } from '../../state/translations/use-t.ts';

export function Progress({ label, percent }: { label: string; percent: number }): ReactNode {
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

export function Skeleton({ className = 'h-24' }: { className?: string }): ReactNode {
  return (
    <div
      role="status"
      aria-label={useT()('core.ui.loading')}
      className={`rounded-panel bg-subtle motion-safe:animate-pulse ${className}`}
    />
  );
}
