import type { ReactNode } from 'react';
import { Icon } from '../primitives/icon.tsx';

interface EmptyStateProps {
  /** The sentence that says what is missing. */
  title: string;
  /** What follows the sentence, such as a button that creates the first record. */
  children?: ReactNode;
}

/** An icon and a message for an area that has no content yet. */
export function EmptyState({ title, children }: EmptyStateProps): ReactNode {
  return (
    <div className="grid justify-items-center gap-3 px-6 py-12 text-center text-muted">
      <span className="rounded-full bg-subtle p-3">
        <Icon name="inbox" />
      </span>
      <p>{title}</p>
      {children}
    </div>
  );
}
