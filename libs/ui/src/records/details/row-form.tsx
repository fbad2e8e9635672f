import {
  type ComponentProps,
  type ReactNode,
  type RefObject,
  useEffect,
  useId,
  useRef,
  useState,
} from 'react';
import { Form } from '../forms/form.tsx';
import { FormHostContext } from '../forms/form-context.ts';

const FIRST_INPUT = ':is(input, select, textarea):enabled';

interface RowEditing {
  readonly isOpen: boolean;
  /** For the button that opens the form, which gets the focus back. */
  readonly opener: RefObject<HTMLButtonElement | null>;
  open(): void;
  close(): void;
}

export function useRowEditing(): RowEditing {
  const [state, setState] = useState<'untouched' | 'open' | 'closed'>('untouched');
  const opener = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (state === 'closed') opener.current?.focus();
  }, [state]);
  return {
    isOpen: state === 'open',
    opener,
    open: () => setState('open'),
    close: () => setState('closed'),
  };
}

type RowFormProps = ComponentProps<typeof Form<object>> & { label: string; onClose(): void };

/** The form that takes the place of a row. */
export function RowForm({ label, onClose, ...form }: RowFormProps): ReactNode {
  const errorBag = useId();
  const group = useRef<HTMLFieldSetElement>(null);
  useEffect(() => {
    (group.current?.querySelector<HTMLElement>(FIRST_INPUT) ?? group.current)?.focus();
  }, []);
  return (
    <fieldset
      ref={group}
      tabIndex={-1}
      aria-label={label}
      className="min-w-0 rounded-panel border bg-page p-3 outline-none sm:p-4"
    >
      <FormHostContext value={{ onCancel: onClose, preserveScroll: true }}>
        <Form {...form} errorBag={errorBag} onSuccess={onClose} />
      </FormHostContext>
    </fieldset>
  );
}
