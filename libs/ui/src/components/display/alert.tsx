import type { ReactNode } from 'react';
import { TONES, type Tone } from './badge.tsx';

interface AlertProps {
  /** The colour. Screen readers announce `warning` and `danger` at once. Default: `info`. */
  tone?: Tone;
  /** The message itself. */
  title: string;
  /** Details or buttons below the message. */
  children?: ReactNode;
}

/** A coloured box with a message that stays on the page. For a short-lived one, use `toast`. */
export function Alert({ tone = 'info', title, children }: AlertProps): ReactNode {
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
