import type { PageProps } from '@mortise/core/contracts';
import {
  Card,
  CheckboxField,
  CheckboxGroup,
  DateField,
  DateTimeField,
  Details,
  FileField,
  Form,
  IntegerField,
  JsonField,
  ListField,
  ReferenceField,
  SelectField,
  Tabs,
  TextAreaField,
  useField,
  useFormat,
  useSlotTabs,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { edit } from '../endpoints/views.ts';

const genres = ['novel', 'poetry'].map((value) => ({ value, label: value }));

function TitleInput(): ReactNode {
  const { value, set, control } = useField<string>({ name: 'title', label: 'Title' });
  return <input {...control} value={value} onChange={(event) => set(event.target.value)} />;
}

export default function Edit({ book }: PageProps<typeof edit>): ReactNode {
  const format = useFormat();
  const others = useSlotTabs('record.tabs', { entityId: book.id });
  const form = (
    <Card title={book.title}>
      <Details items={[['Added', format.dateTime(book.createdAt)]]} />
      <Form method="post" action="/books" initial={book} cancelHref="/books" submitLabel="Copy">
        <TitleInput />
        <SelectField name="genre" label="Genre" options={genres} />
        <CheckboxGroup name="related" label="Related" options={genres} />
        <CheckboxField name="isLent" label="On loan" disabled />
        <IntegerField name="copies" label="Copies" hint="In stock" />
        <DateField name="publishedOn" label="Published" optional />
        <DateTimeField name="until" label="Due" />
        <TextAreaField name="notes" label="Notes" rows={3} />
        <ListField name="tags" label="Tags" />
        <JsonField name="extra" label="Extra" />
        <FileField name="cover" label="Cover" accept="image/*" />
        <ReferenceField name="sequelId" label="Sequel" source="/api/books" />
      </Form>
    </Card>
  );
  return <Tabs tabs={[{ label: 'Book', content: form }, ...others]} />;
}
