import type { Reference } from '@mortise/core/contracts';
import { Popover } from 'radix-ui';
import { type ChangeEvent, type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react';
import { INPUT_CLASSES } from '../../components/inputs/input-classes.ts';
import { Button } from '../../components/primitives/button.tsx';
import { Icon } from '../../components/primitives/icon.tsx';
import { useT } from '../../state/translations/use-t.ts';
import type { Field } from '../fields/use-field.ts';
import { ChoiceList } from './choice-list.tsx';
import { usePickerState } from './use-picker-state.ts';

export interface ComboboxProps {
  control: Field<unknown>['control'];
  label: string;
  source: string;
  multiple: boolean;
  optional: boolean;
  chosenIds: readonly string[];
  labelOf(id: string): string;
  onPick(choice: Reference): void;
  onRemove(id: string): void;
}

export default function Combobox(props: ComboboxProps): ReactNode {
  const { control, source, multiple, optional, chosenIds, labelOf, onPick, onRemove } = props;
  const t = useT();
  const input = useRef<HTMLInputElement>(null);
  const { combobox, choices, typed, setTyped } = usePickerState({
    inputId: control.id,
    source,
    multiple,
    onPick,
  });
  const lastId = chosenIds.at(-1);
  const chosenText = multiple || lastId === undefined ? '' : labelOf(lastId);
  const isClearable = optional && !multiple && lastId !== undefined && !control.disabled;

  // So that typing starts a new search, instead of adding to the label.
  const selectLabel = () => {
    if (typed === undefined && document.activeElement === input.current) input.current?.select();
  };
  // biome-ignore lint/correctness/useExhaustiveDependencies: whenever the label returns to the input
  useEffect(selectLabel, [typed, chosenText]);

  const remove = (id: string) => {
    onRemove(id);
    input.current?.focus();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const { key, repeat } = event;
    // These move the caret.
    if (key === 'Home' || key === 'End') Object.assign(event, { preventDownshiftDefault: true });
    if (choices.status === 'failed' && (key === 'Enter' || key === 'ArrowDown')) choices.loadMore();
    if (key === 'Backspace' && multiple && !typed && !repeat && lastId) onRemove(lastId);
  };
  const inputProps = combobox.getInputProps(
    {
      ...control,
      ref: input,
      value: typed ?? chosenText,
      placeholder: chosenText || (control.disabled ? undefined : t('core.ui.search')),
      'aria-labelledby': undefined,
      ...(choices.items.length === 0 && { 'aria-activedescendant': undefined }),
      onChange: ({ target }: ChangeEvent<HTMLInputElement>) => setTyped(target.value),
      onFocus: selectLabel,
      onClick: selectLabel,
      onKeyDown,
    },
    { suppressRefError: true },
  );

  return (
    <div className="min-w-0">
      {multiple && chosenIds.length > 0 && (
        <ul className="mb-1.5 flex flex-wrap gap-1.5">
          {chosenIds.map((id) => (
            <li key={id} className="flex min-h-7 items-center rounded-control border bg-subtle">
              <span className="px-2 wrap-anywhere">{labelOf(id)}</span>
              {!control.disabled && (
                <button
                  type="button"
                  aria-label={t('core.ui.removeNamed', { name: labelOf(id) })}
                  onClick={() => remove(id)}
                  className="-ms-1.5 grid size-7 shrink-0 place-items-center rounded-control text-muted hover:text-ink"
                >
                  <Icon name="close" className="size-3.5" />
                </button>
              )}
            </li>
          ))}
        </ul>
      )}
      <Popover.Root open={combobox.isOpen}>
        <Popover.Anchor className="relative">
          <input {...inputProps} className={`${INPUT_CLASSES} truncate pe-9`} />
          {isClearable ? (
            <Button
              variant="ghost"
              icon="close"
              aria-label={t('core.ui.removeNamed', { name: chosenText })}
              onClick={() => remove(lastId)}
              className="absolute inset-y-0 end-0 my-auto hover:bg-transparent"
            />
          ) : (
            <Icon
              name="search"
              className="pointer-events-none absolute inset-y-0 end-2.5 my-auto text-muted"
            />
          )}
        </Popover.Anchor>
        <ChoiceList {...props} combobox={combobox} choices={choices} />
      </Popover.Root>
    </div>
  );
}
