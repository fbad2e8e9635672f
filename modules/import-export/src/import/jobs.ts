import { handleJob, type ModuleDefinition } from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { acrossTenants } from '@mortise/db';
import { z } from 'zod';
import { deleteExpiredImports } from './storage.ts';
import { Step, uses } from './uses.ts';

const Sweep = defineJob('import-export.sweep', z.object({}));

export const jobs: ModuleDefinition['jobs'] = [
  handleJob(Step, uses, async ({ id }, services, job) => {
    const { runStep } = await import('./run-step.ts');
    await runStep(services, id, job);
  }),
  handleJob(Sweep, {}, () => acrossTenants(deleteExpiredImports), { cron: '40 * * * *' }),
];
