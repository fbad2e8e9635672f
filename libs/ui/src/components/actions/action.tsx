import { router } from '@inertiajs/react';
import type { ReactNode } from 'react';
import { confirm } from '../overlays/confirm.tsx';
import { Button } from '../primitives/button.tsx';
import type { IconName } from '../primitives/icon.tsx';

/**
 * Something that a user can trigger from a button or a menu: a visit, a request without a form, or
 * a callback.
 */
export interface Action {
  /** The text of the button or menu item, and of the confirming button. */
  label: string;
  /** The path to visit or to send the request to. */
  href?: string;
  /**
   * The HTTP method for `href`. All but `get` preserve the page's state and scroll position.
   * Default: `get`.
   */
  method?: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** Values to send to `href`: as the query with `get`, and otherwise as the body. */
  data?: Record<string, string | number | boolean | null>;
  /** Called after any confirmation, and before the request to `href`. */
  onSelect?: () => void;
  /** A question that the user has to confirm first. */
  confirm?: string;
  /** An icon before the label. */
  icon?: IconName;
  /** Styles the action as destructive. Default: true if `method` is `delete`. */
  danger?: boolean;
  /** Leaves the action out, for example when the user lacks a permission. Default: false. */
  hidden?: boolean;
}

export function isDangerous({ danger, method }: Action): boolean {
  return danger ?? method === 'delete';
}

export async function perform(action: Action): Promise<void> {
  const { label, href, method = 'get', data, onSelect } = action;
  if (action.confirm) {
    const danger = isDangerous(action);
    const isConfirmed = await confirm({ message: action.confirm, label, danger });
    if (!isConfirmed) return;
  }
  onSelect?.();
  if (href)
    router.visit(href, {
      method,
      data,
      preserveScroll: method !== 'get',
      preserveState: method !== 'get',
    });
}

interface ActionButtonProps extends Action {
  /** Styles the button as the page's main action. Default: false. */
  primary?: boolean;
}

/**
 * A button that performs an `Action`, such as a POST or DELETE without a form, after an optional
 * confirmation.
 *
 * @example
 * ```tsx
 * import { ActionButton } from '@mortise/ui';
 *
 * export function DeleteOrder({ id }: { id: string }) {
 *   return (
 *     <ActionButton label="Delete" method="delete" href={`/orders/${id}`} confirm="Delete it?" />
 *   );
 * }
 * ```
 */
export function ActionButton(action: ActionButtonProps): ReactNode {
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
