import type { ReactNode } from 'react';
import { Alert } from '../../components/display/alert.tsx';
import { Card } from '../../components/display/card.tsx';
import { Progress, Skeleton } from '../../components/display/progress.tsx';
import { FileDrop } from '../../components/inputs/file-drop.tsx';
import { confirm } from '../../components/overlays/confirm.tsx';
import { Button } from '../../components/primitives/button.tsx';
import { Icon } from '../../components/primitives/icon.tsx';
import { type Format, useFormat } from '../../state/translations/use-format.ts';
import { useT } from '../../state/translations/use-t.ts';
import { urlOf } from '../../state/urls/base-path.ts';
import { type Attachment, useAttachments } from './use-attachments.ts';

const SIZE_UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'];

interface AttachmentsProps {
  /** The full name of the record's table, such as `tickets.ticket`. */
  entity: string;
  /** The record's id. */
  id: string;
  /** The name of the model's `files(…)` field. */
  field: string;
  /** The heading. */
  label: string;
}

/**
 * A card with the files of a record, to download. A user who may edit them can also upload and
 * remove files, which takes effect at once. It needs the file-storage module.
 *
 * @example
 * ```tsx
 * import { Attachments } from '@mortise/ui';
 *
 * export function TicketFiles({ id }: { id: string }) {
 *   return <Attachments entity="tickets.ticket" id={id} field="attachments" label="Files" />;
 * }
 * ```
 */
export function Attachments({ entity, id, field, label }: AttachmentsProps): ReactNode {
  const path = `/api/attachments/${[entity, id, field].map(encodeURIComponent).join('/')}`;
  return (
    <Card title={label}>
      <Files key={path} path={path} />
    </Card>
  );
}

function Files({ path }: { path: string }): ReactNode {
  const t = useT();
  const { list, uploads, reload, upload, remove } = useAttachments(path);
  if (list === 'loading') return <Skeleton />;
  if (list === 'failed')
    return (
      <Alert tone="danger" title={t('core.ui.loadFailed')}>
        <Button onClick={reload}>{t('core.ui.retry')}</Button>
      </Alert>
    );

  const confirmRemoval = async (item: Attachment) => {
    const message = t('core.ui.files.confirmRemove', { name: item.name });
    if (await confirm({ message, label: t('core.ui.remove'), danger: true })) await remove(item);
  };
  return (
    <>
      {list.items.length === 0 && !list.canEdit && (
        <p className="text-muted">{t('core.ui.files.none')}</p>
      )}
      {list.items.length > 0 && (
        <ul className="grid gap-3 md:grid-cols-2">
          {list.items.map((item) => (
            <li
              key={item.id}
              className="flex min-w-0 items-center gap-3 rounded-control border p-2"
            >
              <FileSummary item={item} path={`${path}/${item.id}`} />
              {list.canEdit && (
                <Button
                  variant="ghost"
                  icon="close"
                  aria-label={t('core.ui.removeNamed', { name: item.name })}
                  onClick={() => confirmRemoval(item)}
                />
              )}
            </li>
          ))}
        </ul>
      )}
      {uploads.map(({ key, file: { name }, percent, error }) =>
        error ? (
          <Alert key={key} tone="danger" title={`${name}: ${error}`} />
        ) : (
          <div key={key} className="grid gap-1.5">
            <p className="text-muted wrap-anywhere">{name}</p>
            <Progress label={`${t('core.ui.uploading')}: ${name}`} percent={percent} />
          </div>
        ),
      )}
      {list.canEdit && (
        <FileDrop multiple aria-label={t('core.ui.files.drop')} onFiles={upload}>
          {t('core.ui.files.drop')}
        </FileDrop>
      )}
    </>
  );
}

function FileSummary({ item, path }: { item: Attachment; path: string }): ReactNode {
  const format = useFormat();
  return (
    <>
      <span className="grid size-12 shrink-0 place-items-center overflow-hidden rounded-control bg-subtle text-muted">
        {item.hasThumbnail ? (
          <img
            src={urlOf(`${path}/thumbnail`)}
            alt=""
            loading="lazy"
            className="size-12 object-cover"
          />
        ) : (
          <Icon name="file" />
        )}
      </span>
      <div className="min-w-0 flex-1">
        <a href={urlOf(`${path}/content`)} download className="link wrap-anywhere">
          {item.name}
        </a>
        <p className="text-muted">{`${sizeOf(item.size, format)} · ${format.date(item.createdAt)}`}</p>
      </div>
    </>
  );
}

function sizeOf(bytes: number, format: Format): string {
  const power = Math.max(
    0,
    SIZE_UNITS.findLastIndex((_, index) => bytes >= 1000 ** index),
  );
  return format.number(bytes / 1000 ** power, {
    style: 'unit',
    unit: SIZE_UNITS[power],
    unitDisplay: power === 0 ? 'long' : 'short',
    maximumFractionDigits: 1,
  });
}
