export { addressOf, usePath } from './app/base-path.ts';
export { useApi } from './app/use-api.ts';
export { useCan, useFlag, useShell } from './app/use-shell.ts';
export { BarChart } from './charts/lazy-charts.tsx';
export { type Action, ActionButton } from './controls/action.tsx';
export { Button } from './controls/button.tsx';
export { CopyField } from './controls/copy-field.tsx';
export { FileDrop } from './controls/file-drop.tsx';
export { Icon } from './controls/icon.tsx';
export { LevelSwitch } from './controls/level-switch.tsx';
export { Link } from './controls/link.tsx';
export { Tabs } from './controls/tabs.tsx';
export { Alert } from './display/alert.tsx';
export { Badge, type Tone } from './display/badge.tsx';
export { Card } from './display/card.tsx';
export { Details } from './display/details.tsx';
export { EmptyState } from './display/empty-state.tsx';
export { FlashedSecret } from './display/flashed-secret.tsx';
export { PageHeader } from './display/page-header.tsx';
export { Progress, Skeleton } from './display/progress.tsx';
export { CheckboxField, CheckboxGroup, SelectField } from './forms/choice-fields.tsx';
export { FileField } from './forms/file-field.tsx';
export { Form } from './forms/form.tsx';
export { useField } from './forms/form-context.ts';
export { FormDialog } from './forms/form-dialog.tsx';
export {
  DateTimeField,
  DecimalField,
  IntegerField,
  JsonField,
  ListField,
} from './forms/parsed-fields.tsx';
export { ReferenceField } from './forms/reference-field.tsx';
export { DateField, TextAreaField, TextField } from './forms/text-fields.tsx';
export { confirm } from './overlays/confirm.tsx';
export { Dialog } from './overlays/dialog.tsx';
export { toast } from './overlays/toasts.tsx';
export { Slot, useSlotTabs } from './slots/slot.tsx';
export { type Column, DataTable } from './table/data-table.tsx';
export { Filter } from './table/filter.tsx';
export { useUrlState } from './table/use-url-state.ts';
export { useFormat } from './translations/use-format.ts';
export { useT } from './translations/use-t.ts';
