import type { ComponentProps, ReactNode } from 'react';
import { addressOf } from '../../state/urls/base-path.ts';
import { classes } from './classes.ts';
import { Icon, type IconName } from './icon.tsx';
import { Link } from './link.tsx';

const VARIANTS = {
  primary: 'bg-primary text-on-primary shadow-xs hover:bg-primary/90',
  secondary: 'border bg-surface text-ink shadow-xs hover:bg-subtle',
  danger: 'bg-danger text-surface shadow-xs hover:bg-danger/90',
  ghost: 'text-muted hover:bg-subtle hover:text-ink',
};

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: keyof typeof VARIANTS;
  icon?: IconName;
  /** Makes it a link to another page. */
  href?: string;
  /** With `href`: saves what the address answers, instead of visiting it. */
  download?: boolean;
}

export function Button({
  variant = 'secondary',
  icon,
  href,
  download,
  className,
  children,
  ...rest
}: ButtonProps): ReactNode {
  const look = classes(
    'inline-flex h-9 shrink-0 items-center justify-center gap-2 rounded-control font-medium whitespace-nowrap disabled:opacity-60',
    children ? 'px-3.5' : 'w-9',
    VARIANTS[variant],
    className,
  );
  const content = (
    <>
      {icon && <Icon name={icon} />}
      {children}
    </>
  );
  const link = { href, className: look, 'aria-label': rest['aria-label'] };
  if (href && download)
    return (
      <a {...link} href={addressOf(href)} download>
        {content}
      </a>
    );
  if (href) return <Link {...link}>{content}</Link>;
  return (
    <button type="button" className={look} {...rest}>
      {content}
    </button>
  );
}
