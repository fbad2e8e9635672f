import { randomUUID } from 'node:crypto';
import { afterCommit } from '@mortise/db';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import type { JobRunner, Jobs } from './jobs.ts';

/** The default `Jobs`: each job runs once, in this process, after the commit. */
export function createInProcessJobs(runner: JobRunner): Jobs {
  return {
    async enqueue(job, payload, { runAt } = {}) {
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
      await afterCommit(() => runner.run({ name: job.name, payload, origin }, context));
      return randomUUID();
    },
  };
}
