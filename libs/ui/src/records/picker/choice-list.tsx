import type { Reference } from '@mortise/core/contracts';
import type { UseComboboxReturnValue } from 'downshift';
import { Popover } from 'radix-ui';
import type { ReactNode, SyntheticEvent, UIEvent } from 'react';
import { Button } from '../../components/primitives/button.tsx';
import { classes } from '../../components/primitives/classes.ts';
import { Icon } from '../../components/primitives/icon.tsx';
import { useT } from '../../state/translations/use-t.ts';
import type { Choices } from './use-choices.ts';

const SCROLL_MARGIN_PX = 120;

interface ChoiceListProps {
  combobox: UseComboboxReturnValue<Reference>;
  choices: Choices;
  label: string;
  chosenIds: readonly string[];
  multiple: boolean;
}

const keepFocus = (event: Event | SyntheticEvent) => event.preventDefault();

/** A picker's open list. It has no portal, so that it can be scrolled inside a modal dialog. */
export function ChoiceList(props: ChoiceListProps): ReactNode {
  const { combobox, choices, label, chosenIds, multiple } = props;
  const { items, status, loadMore } = choices;
  const t = useT();
  const onScroll = ({ currentTarget: list }: UIEvent) => {
    const remaining = list.scrollHeight - list.scrollTop - list.clientHeight;
    if (status === 'ready' && remaining < SCROLL_MARGIN_PX) loadMore();
  };
  const { ref, ...listbox } = combobox.getMenuProps(
    { 'aria-label': label, onScroll },
    { suppressRefError: true },
  ) as ReturnType<typeof combobox.getMenuProps>;
  const note = {
    loading: t('core.ui.loading'),
    failed: t('core.ui.loadFailed'),
    ready: items.length === 0 && t(choices.search ? 'core.ui.noMatches' : 'core.ui.noChoices'),
  }[status];
  return (
    <Popover.Content
      // Downshift closes the list on a click outside this element.
      ref={ref as never}
      role="presentation"
      align="start"
      sideOffset={4}
      collisionPadding={8}
      onOpenAutoFocus={keepFocus}
      onCloseAutoFocus={keepFocus}
      onMouseDown={keepFocus}
      className="z-50 flex max-h-[clamp(11rem,var(--radix-popover-content-available-height),18rem)] w-(--radix-popover-trigger-width) flex-col rounded-panel border bg-surface p-1 shadow-lg outline-none"
    >
      <div
        {...listbox}
        role="listbox"
        tabIndex={-1}
        aria-multiselectable={multiple}
        className="overflow-y-auto overscroll-contain"
      >
        {items.map((item, index) => (
          <div
            key={item.id}
            {...combobox.getItemProps({
              item,
              index,
              'aria-selected': chosenIds.includes(item.id),
            })}
            className={classes(
              'flex cursor-pointer items-center justify-between gap-2 rounded-control px-2.5 py-2 wrap-anywhere',
              index === combobox.highlightedIndex &&
                'bg-subtle outline-1 -outline-offset-1 outline-control',
            )}
          >
            {item.label ?? t('core.ui.noAccess')}
            {chosenIds.includes(item.id) && <Icon name="check" className="text-primary" />}
          </div>
        ))}
      </div>
      <div
        role="status"
        className={classes(
          'flex items-center justify-between gap-2 text-muted',
          note && 'px-2.5 py-2',
        )}
      >
        {note}
        {status === 'failed' && (
          <Button tabIndex={-1} onClick={loadMore}>
            {t('core.ui.retry')}
          </Button>
        )}
      </div>
    </Popover.Content>
  );
}
