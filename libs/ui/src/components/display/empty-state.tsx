import type { ReactNode } from 'react';
import { Icon } from '../primitives/icon.tsx';

export function EmptyState({
  title,
  children,
}: {
  title: string;
  children?: ReactNode;
}): ReactNode {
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
