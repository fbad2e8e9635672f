import type { ListColumn } from '@mortise/core/contracts';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { MENU_CLASSES, MENU_ITEM_CLASSES } from '../../components/actions/action-menu.tsx';
import { Icon } from '../../components/primitives/icon.tsx';

interface ColumnMenuProps {
  columns: readonly ListColumn[];
  shown: readonly string[];
  /** Gets the value of `columns=`, which is empty for the list's own choice. */
  onChange(columns: string): void;
  /** The button that opens it. */
  children: ReactNode;
}

export function ColumnMenu({ columns, shown, onChange, children }: ColumnMenuProps): ReactNode {
  const keysOf = (isShown: (column: ListColumn) => boolean) =>
    columns
      .filter(isShown)
      .map(({ key }) => key)
      .join(',');
  const toggle = (toggled: string) => {
    const keys = keysOf(({ key }) => shown.includes(key) !== (key === toggled));
    onChange(keys === keysOf(({ isHidden }) => !isHidden) ? '' : keys);
  };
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
          {columns.map(({ key, label }) => (
            <DropdownMenu.CheckboxItem
              key={key}
              checked={shown.includes(key)}
              disabled={shown.length === 1 && shown.includes(key)}
              onCheckedChange={() => toggle(key)}
              // It stays open for the next column.
              onSelect={(event) => event.preventDefault()}
              className={`${MENU_ITEM_CLASSES} data-disabled:cursor-default data-disabled:text-muted`}
            >
              <Icon name="check" className={shown.includes(key) ? 'text-primary' : 'invisible'} />
              {label}
            </DropdownMenu.CheckboxItem>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
