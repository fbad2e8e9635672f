import type { ListDescription } from '@mortise/core/contracts';
import {
  Alert,
  Badge,
  Button,
  confirm,
  Link,
  Skeleton,
  toast,
  useApi,
  useCan,
  usePath,
  useT,
} from '@mortise/ui';
import { type ReactNode, useState } from 'react';
import { messageOf, request } from '../components/request.ts';
import { ViewForm } from '../components/view-form.tsx';
import type { ViewOut } from '../schemas.ts';

interface SavedViewsProps {
  list: ListDescription;
  /** The query string of the view that the page shows. */
  query: string;
  onClose(): void;
}

export default function SavedViews({ list, query, onClose }: SavedViewsProps): ReactNode {
  const t = useT();
  const can = useCan();
  const [page] = usePath().split('?');
  const api = `/api/lists/${list.name}/views`;
  const [deletedIds, setDeletedIds] = useState<readonly string[]>([]);
  const [error, setError] = useState<string>();
  const views = useApi<ViewOut[]>(api)?.filter(({ id }) => !deletedIds.includes(id));
  if (!views) return <Skeleton />;

  const showError = (cause: unknown) => setError(messageOf(cause, t));
  const save = (view: { name: string; isShared: boolean }) =>
    request('post', api, { body: { ...view, query } }).then(() => {
      toast({ kind: 'success', message: t('lists.views.saved') });
      onClose();
    }, showError);
  const remove = async ({ id, name }: ViewOut) => {
    const message = t('lists.views.confirmDelete', { name });
    if (!(await confirm({ message, label: t('core.ui.delete'), danger: true }))) return;
    await request('delete', `${api}/${id}`).then(
      () => setDeletedIds((ids) => [...ids, id]),
      showError,
    );
  };

  return (
    <>
      {views.length === 0 && <p className="text-muted">{t('lists.views.none')}</p>}
      <ul className="-mx-2.5 empty:hidden">
        {views.map((view) => (
          <li key={view.id} className="flex items-center gap-1">
            <Link
              href={`${page}${view.query && `?${view.query}`}`}
              onClick={onClose}
              aria-current={view.query === query ? 'true' : undefined}
              className="flex min-w-0 flex-1 flex-wrap items-center gap-x-2 rounded-control px-2.5 py-2 hover:bg-subtle aria-[current]:text-primary"
            >
              <span className="font-medium wrap-anywhere">{view.name}</span>
              {view.isShared && <Badge>{t('lists.views.shared')}</Badge>}
              {view.isOutdated && (
                <span className="w-full text-warning">{t('lists.views.outdated')}</span>
              )}
            </Link>
            {(!view.isShared || can('lists.shareViews')) && (
              <Button
                variant="ghost"
                icon="trash"
                aria-label={t('lists.views.delete', { name: view.name })}
                onClick={() => remove(view)}
              />
            )}
          </li>
        ))}
      </ul>
      {error && <Alert tone="danger" title={error} />}
      <ViewForm views={views} onSave={save} />
    </>
  );
}
