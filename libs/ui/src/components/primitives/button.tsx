import type { ComponentProps, MouseEventHandler, ReactNode } from 'react';
import { urlOf } from '../../state/urls/base-path.ts';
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
  /**
   * The style: `primary` for the main action, `danger` for a destructive one, and `ghost` for no
   * background. Default: `secondary`.
   */
  variant?: keyof typeof VARIANTS;
  /** An icon before the text. A button with only an icon needs an `aria-label`. */
  icon?: IconName;
  /**
   * Renders a link to this path instead. Of the native props, only `children`, `className`,
   * `aria-label`, `onClick` and `disabled` then apply. A disabled link is rendered as a disabled
   * button.
   */
  href?: string;
  /** With `href`: downloads the response instead of visiting it. Default: false. */
  download?: boolean;
}

/**
 * A button, or with `href` a link that looks like one. It takes the props of a native button, and
 * its `type` is `button` by default.
 *
 * @example
 * ```tsx
 * import { Button } from '@mortise/ui';
 *
 * export const actions = (
 *   <>
 *     <Button href="/orders/create" variant="primary" icon="plus">New order</Button>
 *     <Button onClick={() => window.print()}>Print</Button>
 *   </>
 * );
 * ```
 */
export function Button({
  variant = 'secondary',
  icon,
  href,
  download,
  className,
  children,
  ...rest
}: ButtonProps): ReactNode {
  const allClasses = classes(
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
  const link = {
    href,
    className: allClasses,
    'aria-label': rest['aria-label'],
    onClick: rest.onClick as MouseEventHandler | undefined,
  };
  const isLink = href && !rest.disabled;
  if (isLink && download)
    return (
      <a {...link} href={urlOf(href)} download>
        {content}
      </a>
    );
  if (isLink) return <Link {...link}>{content}</Link>;
  return (
    <button type="button" className={allClasses} {...rest}>
      {content}
    </button>
  );
}
