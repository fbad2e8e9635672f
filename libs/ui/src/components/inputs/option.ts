/** One choice of a `SelectField`, `CheckboxGroup` or `Filter`. */
export interface Option {
  /** What is sent to the server. */
  value: string;
  /** What the user sees. */
  label: string;
  /** Shows the choice, but does not let the user pick it. Default: false. */
  disabled?: boolean;
}
