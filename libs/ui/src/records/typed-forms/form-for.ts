import type { ReactNode } from 'react';
import { CheckboxField, CheckboxGroup, SelectField } from '../fields/choice-fields.tsx';
import { FileField } from '../fields/file-field.tsx';
import {
  DateTimeField,
  DecimalField,
  IntegerField,
  JsonField,
  ListField,
} from '../fields/parsed-fields.tsx';
import { ReferenceField } from '../fields/reference-field.tsx';
import { DateField, TextAreaField, TextField } from '../fields/text-fields.tsx';
import { type Field, type FieldProps, useField } from '../fields/use-field.ts';
import { Form } from '../forms/form.tsx';
import { FormDialog } from '../forms/form-dialog.tsx';
import { RecordPicker } from '../picker/record-picker.tsx';

interface WithBody {
  /** The schema of the request's body. */
  readonly body?: unknown;
}

/** The keys of every branch, if the body is a union. */
type KeysOf<Input> = Input extends object ? keyof Input : never;

type BodyKeys<Schema> = Schema extends { readonly _zod: { readonly input: infer Input } }
  ? KeysOf<Input>
  : never;

/** The keys that all the actions share, if `Action` is a union. */
type FieldName<Action extends WithBody> = keyof (Action extends unknown
  ? Record<BodyKeys<Action['body']>, true>
  : never) &
  string;

interface Named<Name> {
  /** A key of the action's `body`. */
  name: Name;
}

type Checked<Component, Name> = Component extends (props: infer Props) => ReactNode
  ? (props: Props & Named<Name>) => ReactNode
  : never;

interface CheckedForm<Name> {
  /** The same as `Form`. */
  readonly Form: typeof Form;
  /** The same as `FormDialog`. */
  readonly FormDialog: typeof FormDialog;
  /** `CheckboxField` with a checked `name`. */
  readonly CheckboxField: Checked<typeof CheckboxField, Name>;
  /** `CheckboxGroup` with a checked `name`. */
  readonly CheckboxGroup: Checked<typeof CheckboxGroup, Name>;
  /** `DateField` with a checked `name`. */
  readonly DateField: Checked<typeof DateField, Name>;
  /** `DateTimeField` with a checked `name`. */
  readonly DateTimeField: Checked<typeof DateTimeField, Name>;
  /** `DecimalField` with a checked `name`. */
  readonly DecimalField: Checked<typeof DecimalField, Name>;
  /** `FileField` with a checked `name`. */
  readonly FileField: Checked<typeof FileField, Name>;
  /** `IntegerField` with a checked `name`. */
  readonly IntegerField: Checked<typeof IntegerField, Name>;
  /** `JsonField` with a checked `name`. */
  readonly JsonField: Checked<typeof JsonField, Name>;
  /** `ListField` with a checked `name`. */
  readonly ListField: Checked<typeof ListField, Name>;
  /** `RecordPicker` with a checked `name`. */
  readonly RecordPicker: Checked<typeof RecordPicker, Name>;
  /** `ReferenceField` with a checked `name`. */
  readonly ReferenceField: Checked<typeof ReferenceField, Name>;
  /** `SelectField` with a checked `name`. */
  readonly SelectField: Checked<typeof SelectField, Name>;
  /** `TextAreaField` with a checked `name`. */
  readonly TextAreaField: Checked<typeof TextAreaField, Name>;
  /** `TextField` with a checked `name`. */
  readonly TextField: Checked<typeof TextField, Name>;
  /** `useField` with a checked `name`. */
  readonly useField: <Value>(props: FieldProps & Named<Name>) => Field<Value>;
}

const COMPONENTS = {
  Form,
  FormDialog,
  CheckboxField,
  CheckboxGroup,
  DateField,
  DateTimeField,
  DecimalField,
  FileField,
  IntegerField,
  JsonField,
  ListField,
  RecordPicker,
  ReferenceField,
  SelectField,
  TextAreaField,
  TextField,
  useField,
};

/**
 * Returns `Form` and the fields, with each `name` checked by `tsc` against the keys of an action's
 * `body`. Import the action with `import type`. For fields that several actions share, pass their
 * union: a name then has to be in all of them. The types of the values are not checked.
 *
 * @example
 * ```tsx
 * import { action } from '@mortise/core';
 * import { formFor } from '@mortise/ui';
 * import { z } from 'zod';
 *
 * const store = action({ route: 'POST /', body: z.object({ subject: z.string() }), handle() {} });
 *
 * const { Form, TextField } = formFor<typeof store>();
 *
 * export const form = (
 *   <Form action="/tickets" initial={{ subject: '' }}>
 *     <TextField name="subject" label="Subject" />
 *   </Form>
 * );
 * ```
 */
export function formFor<Action extends WithBody>(): CheckedForm<FieldName<Action>> {
  return COMPONENTS;
}
