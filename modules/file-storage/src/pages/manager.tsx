import type { PageProps } from '@mortise/core/contracts';
import {
  Button,
  DataTable,
  FlashedSecret,
  FormDialog,
  PageHeader,
  TextField,
  urlOf,
  useCan,
  useFormat,
  useT,
} from '@mortise/ui';
import type { ReactNode } from 'react';
import { Uploader } from '../components/uploader.tsx';
import type { manager } from '../endpoints/views.ts';

const UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'];

export default function Manager({
  trash,
  path,
  folders,
  files,
}: PageProps<typeof manager>): ReactNode {
  const t = useT();
  const can = useCan();
  const format = useFormat();
  const currentFolder = path.at(-1);
  const breadcrumbs = [
    { label: t('file-storage.title'), href: '/files' },
    ...path.map(({ id, name }) => ({ label: name, href: `/files?folderId=${id}` })),
  ];
  const mayUpload = !trash && can('file-storage.upload');
  const mayDelete = can('file-storage.delete');
  const sizeOf = ({ size }: { size: number }) => {
    const step = Math.min(3, Math.floor(Math.log10(size || 1) / 3));
    return format.number(size / 1000 ** step, {
      style: 'unit',
      unit: UNITS[step],
      maximumFractionDigits: 1,
    });
  };
  return (
    <>
      <PageHeader
        title={trash ? t('file-storage.trash') : (currentFolder?.name ?? t('file-storage.title'))}
        parents={trash ? breadcrumbs : breadcrumbs.slice(0, -1)}
      >
        {!trash && <Button href="/files?trash=1">{t('file-storage.trash')}</Button>}
        {mayUpload && (
          <FormDialog
            label={t('file-storage.newFolder')}
            icon="plus"
            action="/files/folders"
            initial={{ name: '', parentId: currentFolder?.id }}
          >
            <TextField name="name" label={t('file-storage.name')} />
          </FormDialog>
        )}
      </PageHeader>
      <FlashedSecret
        name="link"
        label={t('file-storage.link')}
        title={t('file-storage.linkHint')}
      />
      {mayUpload && <Uploader folderId={currentFolder?.id} />}
      {folders.length > 0 && (
        <DataTable
          rows={folders}
          empty=""
          columns={[{ key: 'name', label: t('file-storage.folder') }]}
          rowHref={({ id }) => `/files?folderId=${id}`}
          rowActions={({ id }) => [
            {
              label: t('core.ui.delete'),
              method: 'delete',
              href: `/files/folders/${id}`,
              hidden: !mayDelete,
            },
          ]}
        />
      )}
      <DataTable
        rows={files}
        searchable
        empty={t('file-storage.empty')}
        columns={[
          {
            key: 'name',
            label: t('file-storage.name'),
            sortable: true,
            render: ({ id, name }) =>
              trash ? (
                name
              ) : (
                <a href={urlOf(`/api/files/${id}/content`)} className="font-medium hover:underline">
                  {name}
                </a>
              ),
          },
          {
            key: 'size',
            label: t('file-storage.size'),
            sortable: true,
            format: 'number',
            render: sizeOf,
          },
          { key: 'createdAt', label: t('file-storage.added'), sortable: true, format: 'dateTime' },
        ]}
        rowActions={({ id, name }) => [
          {
            label: t('file-storage.share'),
            method: 'post',
            href: `/files/${id}/link`,
            hidden: trash || !can('file-storage.share'),
          },
          {
            label: t('file-storage.moveToTrash'),
            method: 'delete',
            href: `/files/${id}`,
            hidden: trash || !mayDelete,
          },
          {
            label: t('file-storage.restore'),
            method: 'post',
            href: `/files/${id}/restore`,
            hidden: !trash || !mayDelete,
          },
          {
            label: t('core.ui.delete'),
            method: 'delete',
            href: `/files/trash/${id}`,
            confirm: t('file-storage.confirmPurge', { name }),
            hidden: !trash || !mayDelete,
          },
        ]}
      />
    </>
  );
}
