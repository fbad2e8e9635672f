import type { Reference } from '@mortise/core/contracts';
import {
  type UseComboboxReturnValue,
  type UseComboboxState,
  type UseComboboxStateChangeOptions,
  useCombobox,
} from 'downshift';
import { useEffect, useState } from 'react';
import { type Choices, useChoices } from './use-choices.ts';

/** The next page is fetched once fewer options than this follow the highlighted one. */
const LOOKAHEAD = 10;
const EVENTS = useCombobox.stateChangeTypes;

type State = UseComboboxState<Reference>;

interface PickerOptions {
  readonly inputId: string;
  readonly source: string;
  readonly multiple: boolean;
  onPick(choice: Reference): void;
}

interface PickerState {
  readonly combobox: UseComboboxReturnValue<Reference>;
  readonly choices: Choices;
  /** Undefined until the user types. */
  readonly typed: string | undefined;
  setTyped(text: string): void;
}

/** Joins Downshift's keyboard and pointer handling to a list that is searched and paged on the server. */
export function usePickerState({ inputId, source, multiple, onPick }: PickerOptions): PickerState {
  const [isOpen, setOpen] = useState(false);
  const [typed, setTyped] = useState<string>();
  const search = typed?.trim() ?? '';
  const choices = useChoices(source, search, isOpen);
  const { items, status, loadMore } = choices;

  const stateReducer = (
    state: State,
    { type, changes }: UseComboboxStateChangeOptions<Reference>,
  ): Partial<State> => {
    const from = state.highlightedIndex;
    const to = changes.highlightedIndex ?? from;
    const last = Math.max(0, items.length - 1);
    switch (type) {
      // The list does not wrap around, since its end may not be loaded yet.
      case EVENTS.InputKeyDownArrowDown:
      case EVENTS.InputKeyDownPageDown:
        if (!state.isOpen) return { ...changes, highlightedIndex: 0 };
        return { ...changes, highlightedIndex: to < from ? last : to };
      case EVENTS.InputKeyDownArrowUp:
      case EVENTS.InputKeyDownPageUp:
        return { ...changes, highlightedIndex: to > from ? 0 : Math.max(0, to) };
      case EVENTS.InputChange:
        return { ...changes, highlightedIndex: 0 };
      case EVENTS.InputBlur:
        return { ...changes, selectedItem: null };
      case EVENTS.InputClick:
        return typed ? state : changes;
      case EVENTS.InputKeyDownEnter:
      case EVENTS.ItemClick:
        if (!changes.selectedItem) return state;
        // A click closes the list, which may cover the button that the pointer goes to next.
        return multiple && type === EVENTS.InputKeyDownEnter
          ? { ...changes, isOpen: true, highlightedIndex: search ? -1 : from }
          : changes;
      default:
        return changes;
    }
  };
  const combobox = useCombobox<Reference>({
    items,
    inputId,
    stateReducer,
    // The form holds the choice, and `typed` the text.
    selectedItem: null,
    inputValue: '',
    itemToString: () => '',
    onIsOpenChange: (changes) => {
      setOpen(changes.isOpen);
      if (!changes.isOpen) setTyped(undefined);
    },
    onSelectedItemChange: ({ selectedItem }) => {
      if (!selectedItem) return;
      setTyped(undefined);
      onPick(selectedItem);
    },
  });

  const isNearEnd = status === 'ready' && items.length - combobox.highlightedIndex <= LOOKAHEAD;
  useEffect(() => {
    if (isNearEnd) loadMore();
  });
  return { combobox, choices, typed, setTyped };
}
