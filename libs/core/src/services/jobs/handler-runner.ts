import { randomUUID } from 'node:crypto';
import {
  afterCommit,
  currentTenantId,
  currentUserId,
  DEFAULT_TENANT,
  serializeJson,
  unitOfWork,
} from '@mortise/db';
import type { Runtime } from '../../app/runtime.ts';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import { optional } from '../../kernel/injection/contract.ts';
import type { LoadedModule } from '../../modules/loading/load-module.ts';
import { grantsOf } from '../../web/pipeline/identify.ts';
import { asCaller, currentCaller, NO_GRANTS } from '../access/caller.ts';
import { withinLimits } from '../access/grants.ts';
import { UserLookup } from '../access/identity.ts';
import { inSpan } from '../telemetry/spans.ts';
import type { JobContext, JobHandler, JobOrigin, JobRunner, Jobs, JobType } from './job.ts';

export function jobHandlersOf({
  definition: { jobs = [], subscribers = [] },
}: LoadedModule): JobHandler[] {
  return [
    ...jobs,
    ...subscribers.flatMap(({ durable, uses, handle }) =>
      durable ? { job: durable, uses, handle } : [],
    ),
  ];
}

export class HandlerRunner implements JobRunner {
  readonly handlers: readonly JobHandler[];
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.handlers = runtime.modules.flatMap(jobHandlersOf);
  }

  prepare({ name }: JobType, payload: unknown): JobOrigin {
    // As the worker will read it, so that a bad payload fails here and not five retries later.
    this.#handler(name).job.schema.parse(JSON.parse(serializeJson(payload, 'payload')));
    return {
      tenantId: currentTenantId(),
      userId: currentUserId(),
      limitedTo: currentCaller()?.identity?.limitedTo,
      language: this.#runtime.translations.language,
    };
  }

  async run(
    { name, payload, origin }: Parameters<JobRunner['run']>[0],
    context: JobContext,
    finish?: () => Promise<void>,
  ): Promise<void> {
    const { container, database, config } = this.#runtime;
    const { job, uses, handle } = this.#handler(name);
    const {
      userId,
      language,
      tenantId = config.MORTISE_MULTI_TENANT ? undefined : DEFAULT_TENANT,
    } = origin;
    // `AbortSignal.timeout` would hold on to every finished job until its time is up.
    const deadline = new AbortController();
    const timer = setTimeout(
      () => deadline.abort(new DOMException('The job ran into its timeout.', 'TimeoutError')),
      job.timeoutSeconds * 1000,
    );
    const signal = AbortSignal.any([context.signal, deadline.signal]);

    const work = async () => {
      await handle(job.schema.parse(payload), container.resolve(uses), { ...context, signal });
      await finish?.();
    };
    await database
      .run(async () => {
        const tenant = tenantId ? { id: tenantId, name: tenantId } : undefined;
        const user = userId ? await container.get(optional(UserLookup))?.find(userId) : undefined;
        // A user who has gone since stays the author, with no rights.
        const identity = userId
          ? { user: user ?? { id: userId, name: userId }, limitedTo: origin.limitedTo }
          : undefined;
        const grants = user ? await grantsOf(this.#runtime, user, tenant) : NO_GRANTS;
        await asCaller({ ...withinLimits(this.#runtime, identity, grants), tenant, language }, () =>
          inSpan(`job ${name}`, name.split('.')[0] ?? '', {}, () => unitOfWork(work, { signal })),
        );
      })
      .finally(() => clearTimeout(timer));
  }

  #handler(name: string): JobHandler {
    const handler = this.handlers.find(({ job }) => job.name === name);
    if (handler) return handler;
    throw new SetupError(`No module handles the job "${name}". Add it to the jobs of its module.`);
  }
}

export function runAfterCommit(runner: JobRunner): Jobs {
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
