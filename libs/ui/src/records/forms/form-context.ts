import { createContext, type FocusEvent, type RefObject } from 'react';

export type Values = Record<string, unknown>;

export interface FormState {
  readonly values: Values;
  readonly errors: Readonly<Record<string, string | undefined>>;
  /** The label of each field that is rendered. */
  readonly labels: Map<string, string>;
  /** How a field shows its value in an edit conflict, if the value itself means nothing to a user. */
  readonly formatters: Map<string, (value: unknown) => string>;
  readonly readOnly?: readonly string[];
  /** Only in development: warns if the action does not read a field of this name. */
  checkName?(name: string): void;
  /** With an `error`, the input could not be parsed, and the form will not submit. */
  onChange(name: string, value: unknown, error?: string): void;
  onBlur(name: string, event: FocusEvent): void;
}

export const FormContext = createContext<FormState | undefined>(undefined);

/** What a dialog or a table row asks of the form inside it. */
interface FormHost {
  /** The form keeps this current. */
  readonly hasUnsavedInput?: RefObject<boolean>;
  readonly preserveScroll?: boolean;
  /** Adds a Cancel button. */
  onCancel?(): void;
}

export const FormHostContext = createContext<FormHost>({});
