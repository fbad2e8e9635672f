import type { Translate } from '@mortise/core/contracts';
import { useMemo } from 'react';
import { useShell } from '../shell/use-shell.ts';
import { translatorFor } from './catalogs.ts';

/**
 * Returns the function that translates a message key into the user's language. Its second argument
 * fills the placeholders, and `count` picks the plural form. Only the messages of core and of
 * modules whose pages or slots have loaded are available; any other key is not translated.
 *
 * @example
 * ```tsx
 * import { useT } from '@mortise/ui';
 *
 * export function OrderCount({ count }: { count: number }) {
 *   const t = useT();
 *   return <p>{t('orders.inAll', { count })}</p>;
 * }
 * ```
 */
export function useT(): Translate {
  const { language } = useShell();
  return useMemo(() => translatorFor(language), [language]);
}
