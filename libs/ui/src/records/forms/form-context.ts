import { createContext, type FocusEvent } from 'react';

export type Values = Record<string, unknown>;

export interface FormState {
  readonly values: Values;
  readonly errors: Readonly<Record<string, string | undefined>>;
  /** The label of each field that is drawn. */
  readonly labels: Map<string, string>;
  /** With an `error`, the input could not be read, and the form will not submit. */
  change(name: string, value: unknown, error?: string): void;
  leave(name: string, event: FocusEvent): void;
}

export const FormContext = createContext<FormState | undefined>(undefined);
