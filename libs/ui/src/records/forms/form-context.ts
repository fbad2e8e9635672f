import { createContext, type FocusEvent } from 'react';

export type Values = Record<string, unknown>;

export interface FormState {
  readonly values: Values;
  readonly errors: Readonly<Record<string, string | undefined>>;
  /** The label of each field that is rendered. */
  readonly labels: Map<string, string>;
  /** With an `error`, the input could not be parsed, and the form will not submit. */
  onChange(name: string, value: unknown, error?: string): void;
  onBlur(name: string, event: FocusEvent): void;
}

export const FormContext = createContext<FormState | undefined>(undefined);
