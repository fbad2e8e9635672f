import type { ReactNode } from 'react';
import { TONES, type Tone } from './badge.tsx';

export function Alert({
  tone = 'info',
  title,
  children,
}: {
  tone?: Tone;
  title: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div
      role={tone === 'danger' || tone === 'warning' ? 'alert' : 'status'}
      className={`rounded-panel p-4 ${TONES[tone]}`}
    >
      <p className="font-medium wrap-anywhere">{title}</p>
      {children && <div className="mt-3 flex flex-col items-start gap-3 text-ink">{children}</div>}
    </div>
  );
}
