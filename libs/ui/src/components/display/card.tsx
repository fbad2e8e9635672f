import type { ReactNode } from 'react';
import { classes } from '../primitives/classes.ts';

interface CardProps {
  /** The card's heading. */
  title?: string;
  /** A line below the heading. It is shown only with a `title`. */
  description?: string;
  /** Buttons beside the heading. They are shown only with a `title`. */
  actions?: ReactNode;
  /** More CSS classes for the outer element. */
  className?: string;
  /** The content, stacked vertically. */
  children?: ReactNode;
}

/** A panel that groups related content, with an optional heading. */
export function Card({ title, description, actions, className, children }: CardProps): ReactNode {
  return (
    <section
      className={classes(
        'flex min-w-0 flex-col gap-4 rounded-panel border bg-surface p-5 shadow-xs',
        className,
      )}
    >
      {title && (
        <div className="flex flex-wrap items-start justify-between gap-3">
          <div className="min-w-0 flex-1">
            <h2 className="text-base font-semibold wrap-anywhere">{title}</h2>
            {description && <p className="mt-1 text-muted">{description}</p>}
          </div>
          {actions}
        </div>
      )}
      {children}
    </section>
  );
}
