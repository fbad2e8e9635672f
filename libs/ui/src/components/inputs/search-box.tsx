import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { useT } from '../../state/translations/use-t.ts';
import { INPUT_CLASSES } from './input-classes.ts';

const DEBOUNCE_MS = 300;

export function SearchBox({
  value,
  onSearch,
}: {
  value: string;
  onSearch(text: string): void;
}): ReactNode {
  const t = useT();
  const [text, setText] = useState(value);
  const sent = useRef(value);
  const search = useEffectEvent(onSearch);

  // The URL changed by other means, such as Back.
  useEffect(() => {
    if (value !== sent.current) setText(value);
    sent.current = value;
  }, [value]);

  useEffect(() => {
    if (text.trim() === sent.current) return;
    const timer = setTimeout(() => {
      sent.current = text.trim();
      search(sent.current);
    }, DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [text]);

  return (
    <input
      type="search"
      maxLength={200}
      aria-label={t('core.ui.search')}
      placeholder={t('core.ui.search')}
      value={text}
      onChange={({ target }) => setText(target.value)}
      className={`${INPUT_CLASSES} sm:max-w-xs`}
    />
  );
}
