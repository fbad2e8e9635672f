import { http, router } from '@inertiajs/react';
import { FileDrop, Progress, toast, useT } from '@mortise/ui';
import { type ReactNode, useState } from 'react';

export function Uploader({ folderId = '' }: { folderId?: string }): ReactNode {
  const t = useT();
  const [current, setCurrent] = useState<{ name: string; percent: number }>();

  async function upload(files: File[]): Promise<void> {
    for (const file of files) {
      const { name } = file;
      const data = new FormData();
      data.append('file', file);
      setCurrent({ name, percent: 0 });
      await http
        .getClient()
        .request({
          method: 'post',
          url: `/api/files?${new URLSearchParams({ folderId, name })}`,
          data,
          onUploadProgress: ({ percentage = 0 }) => setCurrent({ name, percent: percentage }),
        })
        .catch(({ response }) => {
          const isProblem = response?.headers['content-type']?.includes('json');
          const cause = isProblem ? JSON.parse(response.data).detail : t('file-storage.failed');
          toast({ kind: 'error', message: `${name}: ${cause}` });
        });
    }
    setCurrent(undefined);
    router.reload({ only: ['files'] });
  }

  return (
    <div className="grid gap-2">
      <FileDrop multiple disabled={!!current} onFiles={upload}>
        {current?.name}
      </FileDrop>
      {current && <Progress label={current.name} percent={current.percent} />}
    </div>
  );
}
