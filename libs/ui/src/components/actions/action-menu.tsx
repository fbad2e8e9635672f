import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { classes } from '../primitives/classes.ts';
import { Icon } from '../primitives/icon.tsx';
import { type Action, isDangerous, perform } from './action.tsx';

export const MENU_CLASSES =
  'z-50 max-h-(--radix-dropdown-menu-content-available-height) max-w-72 min-w-40 overflow-y-auto rounded-panel border bg-surface p-1 shadow-lg outline-none';
export const MENU_ITEM_CLASSES =
  'flex cursor-pointer items-center gap-2 rounded-control px-2.5 py-2 outline-none data-highlighted:bg-subtle';

export function ActionMenu({
  actions,
  heading,
  children,
}: {
  actions: readonly Action[];
  heading?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const shown = actions.filter((action) => !action.hidden);
  if (shown.length === 0) return null;
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align="end"
          sideOffset={4}
          collisionPadding={8}
          className={MENU_CLASSES}
        >
          {heading && (
            <DropdownMenu.Label className="mb-1 border-b px-2.5 py-2">{heading}</DropdownMenu.Label>
          )}
          {shown.map((action) => (
            <DropdownMenu.Item
              key={action.label}
              onSelect={() => perform(action)}
              className={classes(MENU_ITEM_CLASSES, isDangerous(action) && 'text-danger')}
            >
              {action.icon && <Icon name={action.icon} className="text-muted" />}
              {action.label}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
