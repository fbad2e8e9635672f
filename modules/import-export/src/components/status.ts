import type { Json } from '@mortise/core/contracts';
import type { Tone } from '@mortise/ui';
import type { ImportOut } from '../contracts.ts';

export type Status = Json<ImportOut>;

export const TONES: Record<Status['state'], Tone> = {
  running: 'info',
  'needs-input': 'warning',
  done: 'success',
  failed: 'danger',
};
