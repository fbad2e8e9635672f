import type { Settings } from '@mortise/core';
import { defineJob, defineSetting } from '@mortise/core/contracts';
import { acrossTenants, independently } from '@mortise/db';
import { z } from 'zod';
import { Entry } from './models/entry.ts';

const BATCH = 10_000;

// For the application alone, so that no tenant's admin can shorten their own trail.
export const keepDays = defineSetting({
  key: 'audit-logs.keepDays',
  label: 'audit-logs.keepDays',
  group: 'audit-logs.title',
  scope: 'application',
  type: 'number',
  min: 1,
  max: 36_500,
  default: 365,
});

export const Prune = defineJob('audit-logs.prune', z.object({}), { timeoutSeconds: 3600 });

/** In batches that each commit, so that a long backlog holds no long transaction. */
export async function prune({ settings }: { settings: Settings }): Promise<void> {
  const before = new Date(Date.now() - (await settings.get(keepDays)) * 86_400_000);
  const expired = () => Entry.query().select('id').where('at', '<', before).limit(BATCH);
  for (let removed = BATCH; removed === BATCH; ) {
    removed = await acrossTenants(() =>
      independently(() => Entry.query().whereIn('id', expired()).delete()),
    );
  }
}
