import type { Translate } from '@mortise/core/contracts';
import { useMemo } from 'react';
import { useShell } from '../shell/use-shell.ts';
import { translatorFor } from './catalogs.ts';

export function useT(): Translate {
  const { language } = useShell();
  return useMemo(() => translatorFor(language), [language]);
}
