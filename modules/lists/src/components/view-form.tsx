import { Button, useCan, useT } from '@mortise/ui';
import { type ReactNode, type SubmitEvent, useId, useState } from 'react';
import type { ViewOut } from '../schemas.ts';

interface ViewFormProps {
  views: readonly ViewOut[];
  onSave(view: { name: string; isShared: boolean }): void;
}

export function ViewForm({ views, onSave }: ViewFormProps): ReactNode {
  const t = useT();
  const can = useCan();
  const id = useId();
  const [name, setName] = useState('');
  const [isShared, setShared] = useState(false);
  const isTaken = views.some((view) => view.name === name.trim() && view.isShared === isShared);
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    onSave({ name, isShared });
  };
  return (
    <form onSubmit={onSubmit} className="grid gap-1.5 border-t pt-4">
      <label htmlFor={id} className="font-medium">
        {t('lists.views.name')}
      </label>
      <div className="flex gap-2">
        <input
          id={id}
          required
          maxLength={100}
          value={name}
          onChange={({ target }) => setName(target.value)}
          className="min-h-9 w-full rounded-control border border-control bg-surface px-3 text-base sm:text-sm"
        />
        <Button type="submit" variant="primary">
          {t(isTaken ? 'lists.views.replace' : 'core.ui.save')}
        </Button>
      </div>
      {can('lists.shareViews') && (
        <label className="flex items-center gap-2.5 py-1.5">
          <input
            type="checkbox"
            checked={isShared}
            onChange={({ target }) => setShared(target.checked)}
            className="size-4 accent-primary"
          />
          {t('lists.views.share')}
        </label>
      )}
    </form>
  );
}
