import type { Settings } from '@mortise/core';
import { defineJob, defineSetting } from '@mortise/core/contracts';
import { acrossTenants, independently } from '@mortise/db';
import { z } from 'zod';
import { Entry } from './models/entry.ts';

const BATCH_SIZE = 10_000;

// Application-wide, so that a tenant's admin cannot shorten their own audit trail.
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

/** Deletes expired entries. Each batch commits, so a large backlog needs no long transaction. */
export async function prune({ settings }: { settings: Settings }): Promise<void> {
  const before = new Date(Date.now() - (await settings.get(keepDays)) * 86_400_000);
  const expired = () => Entry.query().select('id').where('at', '<', before).limit(BATCH_SIZE);
  let removed: number;
  do {
    removed = await acrossTenants(() =>
      independently(() => Entry.query().whereIn('id', expired()).delete()),
    );
  } while (removed === BATCH_SIZE);
}
