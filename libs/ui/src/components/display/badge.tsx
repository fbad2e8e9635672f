import type { ReactNode } from 'react';

export const TONES = {
  neutral: 'bg-subtle text-muted',
  info: 'bg-primary/10 text-primary',
  success: 'bg-success/10 text-success',
  warning: 'bg-warning/10 text-warning',
  danger: 'bg-danger/10 text-danger',
};

/** The meaning of a `Badge` or an `Alert`, which decides its colour. */
export type Tone = keyof typeof TONES;

interface BadgeProps {
  /** The colour. Default: `neutral`. */
  tone?: Tone;
  /** A word or two, which never wrap. */
  children: ReactNode;
}

/** A small coloured label, for example for a record's status. */
export function Badge({ tone = 'neutral', children }: BadgeProps): ReactNode {
  return (
    <span
      className={`inline-block rounded-full px-2.5 py-0.5 text-xs font-medium whitespace-nowrap ${TONES[tone]}`}
    >
      {children}
    </span>
  );
}
