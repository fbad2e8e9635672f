import type { PageProps } from '@mortise/core/contracts';
import {
  type Action,
  ActionButton,
  Alert,
  addressOf,
  Badge,
  BarChart,
  Button,
  type Column,
  CopyField,
  confirm,
  DataTable,
  DecimalField,
  Dialog,
  EmptyState,
  FileDrop,
  Filter,
  FlashedSecret,
  FormDialog,
  LevelSwitch,
  PageHeader,
  Progress,
  Skeleton,
  Slot,
  TextField,
  type Tone,
  toast,
  useCan,
  useFlag,
  usePath,
  useT,
  useUrlState,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import type { browse } from '../endpoints/views.ts';

type Props = PageProps<typeof browse>;
type Row = Props['books']['items'][number];

export default function Browse({ books, count, heading, shelf }: Props): ReactNode {
  const t = useT();
  const can = useCan();
  const url = useUrlState();
  const path = usePath();
  const hasFeed = useFlag('library.feed');
  const toneOf = (row: Row): Tone => (row.isLent ? 'warning' : 'success');
  const columns: Column<Row>[] = [
    { key: 'title', label: t('library.title'), sortable: true },
    { key: 'price', label: 'Price', format: 'number' },
    {
      key: 'genre',
      label: 'Genre',
      render: (row) => <Badge tone={toneOf(row)}>{row.genre}</Badge>,
    },
  ];
  const actionsOf = ({ id }: Row): Action[] => [
    { label: t('core.ui.edit'), href: `/books/${id}/edit`, hidden: !can('library.edit') },
  ];
  async function showMap() {
    if (await confirm({ message: 'Show the map?', label: 'Show' })) url.set({ map: 1 });
  }
  return (
    <>
      <PageHeader title={heading} parents={[{ label: 'Home', href: '/' }]}>
        <LevelSwitch permission="library.report" />
        <Button variant="ghost" icon="search" onClick={showMap}>
          Map
        </Button>
        <ActionButton label="New card" method="post" href="/books/card" confirm="Really?" />
        <FormDialog label="New" action="/books" initial={{ title: '', price: '' }} primary>
          <TextField name="title" label={t('library.title')} placeholder="Emma" />
          <DecimalField name="price" label="Price" />
        </FormDialog>
      </PageHeader>
      <FlashedSecret name="card" label="Card" title="Your card" />
      {hasFeed && <Alert tone="info" title="The feed is on" />}
      {count === undefined ? <Skeleton /> : <Progress label="Shelves" percent={count} />}
      <DataTable
        rows={books}
        columns={columns}
        empty="No books"
        searchable
        filters={
          <Filter name="genre" label="Genre" options={[{ value: 'novel', label: 'Novel' }]} />
        }
        rowHref={({ id }) => `/books/${id}/edit`}
        rowActions={actionsOf}
      />
      <BarChart label="Floors" bars={shelf.names.map((label) => ({ label, value: shelf.floor }))} />
      <FileDrop onFiles={([file]) => toast({ kind: 'success', message: `${file?.name}` })} />
      <Slot name="library.notices" props={{ count }} fallback={<EmptyState title="No notices" />} />
      <Dialog open={!!url.get('map')} onClose={() => url.set({ map: '' })} title="Map" place="side">
        <CopyField label={shelf.map ?? 'Link'} value={addressOf(path)} />
      </Dialog>
    </>
  );
}
