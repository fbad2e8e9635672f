import { http } from '@inertiajs/react';
import { useEffect, useRef, useState } from 'react';
import { toast } from '../../components/overlays/toasts.tsx';
import { unsavedForms } from '../../state/stores/unsaved-input.ts';
import { useT } from '../../state/translations/use-t.ts';
import { urlOf } from '../../state/urls/base-path.ts';

export interface Attachment {
  readonly id: string;
  readonly name: string;
  readonly size: number;
  readonly createdAt: string;
  readonly hasThumbnail: boolean;
}

interface AttachmentList {
  readonly items: readonly Attachment[];
  readonly canEdit: boolean;
}

interface Upload {
  readonly key: number;
  readonly file: File;
  readonly percent: number;
  readonly error?: string;
}

interface AttachmentsState {
  readonly list: AttachmentList | 'loading' | 'failed';
  /** Those that are waiting, running or have failed. */
  readonly uploads: readonly Upload[];
  reload(): void;
  upload(files: File[]): void;
  remove(attachment: Attachment): Promise<void>;
}

type Request = Parameters<ReturnType<typeof http.getClient>['request']>[0];

interface Failure {
  readonly response?: { readonly status: number; readonly data: string };
}

let uploadCount = 0;

/** Lists, uploads and removes the files at one path of file-storage's API. */
export function useAttachments(path: string): AttachmentsState {
  const t = useT();
  const [list, setList] = useState<AttachmentsState['list']>('loading');
  const [uploads, setUploads] = useState<readonly Upload[]>([]);
  const queue = useRef(Promise.resolve());

  useEffect(() => {
    if (list !== 'loading') return undefined;
    const controller = new AbortController();
    send<AttachmentList>({ method: 'get', url: path, signal: controller.signal }).then(
      setList,
      () => {
        if (!controller.signal.aborted) setList('failed');
      },
    );
    return () => controller.abort();
  }, [path, list]);

  const isUploading = uploads.some(({ error }) => !error);
  useEffect(() => {
    if (isUploading) unsavedForms.add(queue);
    return () => void unsavedForms.delete(queue);
  }, [isUploading]);

  const changeItems = (change: (items: readonly Attachment[]) => Attachment[]) =>
    setList((old) => (typeof old === 'string' ? old : { ...old, items: change(old.items) }));
  const messageOf = ({ response }: Failure) =>
    response ? (detailOf(response.data) ?? t('core.ui.requestFailed')) : t('core.ui.unreachable');

  const sendFile = async ({ key, file }: Upload) => {
    const update = (changes: Partial<Upload>) =>
      setUploads((all) => all.map((each) => (each.key === key ? { ...each, ...changes } : each)));
    const data = new FormData();
    data.set('file', file);
    try {
      const item = await send<Attachment>({
        method: 'post',
        url: path,
        data,
        onUploadProgress: ({ percentage = 0 }) => update({ percent: percentage }),
      });
      changeItems((items) => [...items, item]);
      setUploads((all) => all.filter((each) => each.key !== key));
    } catch (failure) {
      update({ error: messageOf(failure as Failure) });
    }
  };

  return {
    list,
    uploads,
    reload: () => setList('loading'),
    upload: (files) => {
      const added = files.map((file) => ({ key: uploadCount++, file, percent: 0 }));
      setUploads((all) => [...all.filter(({ error }) => !error), ...added]);
      // One at a time, so that they keep their order and leave connections for the page.
      for (const each of added) queue.current = queue.current.then(() => sendFile(each));
    },
    remove: async ({ id }) => {
      try {
        await send({ method: 'delete', url: `${path}/${id}` });
        changeItems((items) => items.filter((item) => item.id !== id));
      } catch (failure) {
        toast({ kind: 'error', message: messageOf(failure as Failure) });
        // Someone else may have removed it first.
        if ((failure as Failure).response?.status === 404) setList('loading');
      }
    },
  };
}

/** Inertia's client sends the CSRF token, and reports an upload's progress. */
async function send<Result>(request: Request): Promise<Result> {
  const headers = { Accept: 'application/json' };
  const { data } = await http.getClient().request({ ...request, url: urlOf(request.url), headers });
  return JSON.parse(data || 'null');
}

function detailOf(body: string): string | undefined {
  try {
    const { errors, detail } = JSON.parse(body);
    return errors?.file?.[0] ?? detail;
  } catch {
    // A proxy's error page.
    return undefined;
  }
}
