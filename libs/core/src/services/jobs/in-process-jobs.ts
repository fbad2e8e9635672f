import { randomUUID } from 'node:crypto';
import { afterCommit, currentDatabase } from '@mortise/db';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import type { JobRunner, Jobs } from './jobs.ts';

/** The default `Jobs`: each job runs once, in this process, after the commit. */
export function createInProcessJobs(runner: JobRunner): Jobs {
  return {
    async enqueue(job, payload, { runAt, detached } = {}) {
      if (runAt)
        throw new SetupError(
          'A delayed job needs a queue. Add @mortise/background-jobs to the host.',
        );
      const origin = runner.prepare(job, payload);
      const context = {
        signal: new AbortController().signal,
        isLastAttempt: true,
        progress: async () => {},
      };
      const run = () => runner.run({ name: job.name, payload, origin }, context);
      await afterCommit(detached ? () => void run().catch(currentDatabase().onError) : run);
      return randomUUID();
    },
  };
}
