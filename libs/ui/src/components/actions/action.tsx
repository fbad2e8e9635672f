import { router } from '@inertiajs/react';
import type { ReactNode } from 'react';
import { confirm } from '../overlays/confirm.tsx';
import { Button } from '../primitives/button.tsx';
import type { IconName } from '../primitives/icon.tsx';

/** Something a user can do: a visit, a submission without a form, or a function. */
export interface Action {
  label: string;
  href?: string;
  method?: 'get' | 'post' | 'put' | 'patch' | 'delete';
  data?: Record<string, string | number | boolean | null>;
  onSelect?: () => void;
  /** A question to ask first. */
  confirm?: string;
  icon?: IconName;
  /** Default: whether it deletes. */
  danger?: boolean;
  hidden?: boolean;
}

export function isDangerous({ danger, method }: Action): boolean {
  return danger ?? method === 'delete';
}

export async function perform(action: Action): Promise<void> {
  const { label, href, method = 'get', data, onSelect } = action;
  if (
    action.confirm &&
    !(await confirm({ message: action.confirm, label, danger: isDangerous(action) }))
  )
    return;
  onSelect?.();
  if (href)
    router.visit(href, {
      method,
      data,
      preserveScroll: method !== 'get',
      preserveState: method !== 'get',
    });
}

export function ActionButton(action: Action & { primary?: boolean }): ReactNode {
  if (action.hidden) return null;
  return (
    <Button
      variant={action.primary ? 'primary' : 'secondary'}
      icon={action.icon}
      onClick={() => perform(action)}
    >
      <span className={isDangerous(action) ? 'text-danger' : undefined}>{action.label}</span>
    </Button>
  );
}
