import { type ComponentProps, type ReactNode, useState } from 'react';
import { useT } from '../../state/translations/use-t.ts';
import { classes } from '../primitives/classes.ts';
import { Icon } from '../primitives/icon.tsx';

interface FileDropProps extends Omit<ComponentProps<'input'>, 'children'> {
  /** Called with the files that the user has chosen or dropped. */
  onFiles(files: File[]): void;
  /** The text in the area. Default: a translated prompt to drop files. */
  children?: ReactNode;
}

/**
 * An area for choosing files by dropping, clicking or the keyboard. Other props, such as `accept`
 * and `multiple`, go to its file input. Inside a `Form`, use `FileField`.
 */
export function FileDrop({ onFiles, children, ...input }: FileDropProps): ReactNode {
  const t = useT();
  const [isOver, setOver] = useState(false);
  return (
    <div
      className={classes(
        'relative grid justify-items-center gap-2 rounded-panel border border-dashed border-control p-6 text-center text-muted outline-primary has-focus-visible:outline-2',
        isOver && 'bg-subtle',
      )}
    >
      <Icon name="upload" />
      <span className="wrap-anywhere">{children || t('core.ui.dropFiles')}</span>
      {/* It covers the whole area, so that dropping, clicking and the keyboard all work. */}
      <input
        type="file"
        aria-label={input.id ? undefined : t('core.ui.dropFiles')}
        {...input}
        className="absolute inset-0 size-full cursor-pointer opacity-0"
        onDragEnter={() => setOver(true)}
        onDragLeave={() => setOver(false)}
        onDrop={() => setOver(false)}
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          // So that the same file can be chosen again.
          target.value = '';
        }}
      />
    </div>
  );
}
