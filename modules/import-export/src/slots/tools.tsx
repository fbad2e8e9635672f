import type { ListDescription } from '@mortise/core/contracts';
import { Button, Dialog, useT } from '@mortise/ui';
import { type ReactNode, useState } from 'react';

interface ToolsProps {
  list: ListDescription;
  query: string;
  columns: string[];
}

export default function Tools({ list, query, columns }: ToolsProps): ReactNode {
  const t = useT();
  const [isOpen, setOpen] = useState(false);
  const [withId, setWithId] = useState(true);

  const hrefOf = (format: string) => {
    const parameters = new URLSearchParams(query);
    parameters.set('columns', [...columns, ...(withId ? ['id'] : [])].join(','));
    parameters.set('format', format);
    return `${list.api}/export?${parameters}`;
  };

  return (
    <>
      {list.canExport && <Button onClick={() => setOpen(true)}>{t('import-export.export')}</Button>}
      {list.canImport && (
        <Button href={`/imports/new?${new URLSearchParams({ list: list.name })}`}>
          {t('import-export.import')}
        </Button>
      )}
      <Dialog title={t('import-export.export')} open={isOpen} onClose={() => setOpen(false)}>
        <p>{t('import-export.exportHint')}</p>
        <label className="flex items-center gap-2.5 py-1">
          <input
            type="checkbox"
            checked={withId}
            onChange={({ target }) => setWithId(target.checked)}
            className="size-4 shrink-0 accent-primary"
          />
          {t('import-export.withId')}
        </label>
        <div className="flex flex-wrap gap-2">
          {(['xlsx', 'csv'] as const).map((format) => (
            <Button key={format} href={hrefOf(format)} download onClick={() => setOpen(false)}>
              {t(`import-export.formats.${format}`)}
            </Button>
          ))}
        </div>
      </Dialog>
    </>
  );
}
