import { router } from '@inertiajs/react';
import type { PageProps } from '@mortise/core/contracts';
import {
  Alert,
  Badge,
  Button,
  Card,
  FileDrop,
  Link,
  PageHeader,
  Progress,
  urlOf,
  useT,
} from '@mortise/ui';
import { type ReactNode, useState } from 'react';
import { TONES } from '../components/status.ts';
import { useRequest } from '../components/use-request.ts';
import type { upload } from '../endpoints/views.ts';

export default function Upload({ list, limits, recent }: PageProps<typeof upload>): ReactNode {
  const t = useT();
  const { send, error, isBusy } = useRequest();
  const [percent, setPercent] = useState(0);
  const [isTooLarge, setTooLarge] = useState(false);
  const problem = isTooLarge
    ? t('import-export.errors.tooLarge', { limit: limits.megabytes })
    : error;

  async function sendFile([file]: File[]): Promise<void> {
    if (!file) return;
    const fits = file.size <= limits.megabytes * 1_000_000;
    setTooLarge(!fits);
    if (!fits) return;
    const data = new FormData();
    data.append('review', 'true');
    data.append('timeZone', Intl.DateTimeFormat().resolvedOptions().timeZone);
    data.append('file', file);
    const response = await send({
      method: 'post',
      url: `${list.api}/import`,
      data,
      onUploadProgress: ({ percentage = 0 }) => setPercent(percentage),
    });
    if (response) router.visit(urlOf(`/imports/${JSON.parse(response).id}`));
  }

  return (
    <>
      <PageHeader
        title={t('import-export.import')}
        parents={[{ label: list.title, href: list.page }]}
      />
      {problem && <Alert tone="danger" title={problem} />}
      <Card title={t('import-export.file')} description={t('import-export.fileHint', limits)}>
        <FileDrop aria-label={t('import-export.dropFile')} disabled={isBusy} onFiles={sendFile}>
          {t('import-export.dropFile')}
        </FileDrop>
        {isBusy && <Progress label={t('core.ui.uploading')} percent={percent} />}
      </Card>
      <Card title={t('import-export.template')} description={t('import-export.templateHint')}>
        <div className="flex flex-wrap gap-2">
          {(['xlsx', 'csv'] as const).map((format) => (
            <Button key={format} href={`${list.api}/import/template?format=${format}`} download>
              {t(`import-export.formats.${format}`)}
            </Button>
          ))}
        </div>
      </Card>
      {recent.length > 0 && (
        <Card title={t('import-export.recent')}>
          <ul className="grid gap-3">
            {recent.map(({ id, fileName, state }) => (
              <li key={id} className="flex items-center justify-between gap-3">
                <Link href={`/imports/${id}`} className="underline wrap-anywhere">
                  {fileName}
                </Link>
                <Badge tone={TONES[state]}>{t(`import-export.states.${state}`)}</Badge>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </>
  );
}
