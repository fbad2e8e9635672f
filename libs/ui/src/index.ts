export { type Action, ActionButton } from './components/actions/action.tsx';
export { LevelSwitch } from './components/actions/level-switch.tsx';
export { BarChart } from './components/charts/lazy-charts.tsx';
export { Alert } from './components/display/alert.tsx';
export { Badge, type Tone } from './components/display/badge.tsx';
export { Card } from './components/display/card.tsx';
export { Details } from './components/display/details.tsx';
export { EmptyState } from './components/display/empty-state.tsx';
export { PageHeader } from './components/display/page-header.tsx';
export { Progress, Skeleton } from './components/display/progress.tsx';
export { Tabs } from './components/display/tabs.tsx';
export { CopyField } from './components/inputs/copy-field.tsx';
export { FileDrop } from './components/inputs/file-drop.tsx';
export { FlashedSecret } from './components/inputs/flashed-secret.tsx';
export { confirm } from './components/overlays/confirm.tsx';
export { Dialog } from './components/overlays/dialog.tsx';
export { toast } from './components/overlays/toasts.tsx';
export { Button } from './components/primitives/button.tsx';
export { Icon } from './components/primitives/icon.tsx';
export { Link } from './components/primitives/link.tsx';
export { Slot, useSlotTabs } from './components/slots/slot.tsx';
export { Attachments } from './records/details/attachments.tsx';
export { ChildTable } from './records/details/child-table.tsx';
export { DetailPage } from './records/details/detail-page.tsx';
export { RecordLabel } from './records/details/record-label.tsx';
export { CheckboxField, CheckboxGroup, SelectField } from './records/fields/choice-fields.tsx';
export { FileField } from './records/fields/file-field.tsx';
export {
  DateTimeField,
  DecimalField,
  IntegerField,
  JsonField,
  ListField,
} from './records/fields/parsed-fields.tsx';
export { ReferenceField } from './records/fields/reference-field.tsx';
export { DateField, TextAreaField, TextField } from './records/fields/text-fields.tsx';
export { useField } from './records/fields/use-field.ts';
export { Form } from './records/forms/form.tsx';
export { FormDialog } from './records/forms/form-dialog.tsx';
export { ListTable } from './records/lists/list-table.tsx';
export { RecordPicker } from './records/picker/record-picker.tsx';
export type { Column } from './records/tables/column.ts';
export { DataTable } from './records/tables/data-table.tsx';
export { Filter } from './records/tables/filter.tsx';
export { formFor } from './records/typed-forms/form-for.ts';
export { useApi } from './state/loading/use-api.ts';
export { styleNonce } from './state/shell/style-nonce.ts';
export { useCan, useFlag, useShell } from './state/shell/use-shell.ts';
export { useFormat } from './state/translations/use-format.ts';
export { useT } from './state/translations/use-t.ts';
export { addressOf, urlOf, usePath } from './state/urls/base-path.ts';
export { useUrlState } from './state/urls/use-url-state.ts';
