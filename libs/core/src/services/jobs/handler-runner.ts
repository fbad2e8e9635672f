import {
  currentTenantId,
  currentUserId,
  type Database,
  serializeJson,
  unitOfWork,
} from '@mortise/db';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import type { Container } from '../../kernel/injection/container.ts';
import { optional } from '../../kernel/injection/contract.ts';
import { asCaller, type Caller, currentCaller, NO_GRANTS } from '../access/caller.ts';
import type { GrantResolver } from '../access/grants.ts';
import { UserLookup } from '../access/identity.ts';
import { inSpan } from '../telemetry/spans.ts';
import type { JobContext, JobHandler, JobType } from './job.ts';
import type { JobOrigin, JobRunner } from './jobs.ts';

interface Dependencies {
  readonly container: Container;
  readonly database: Database;
  readonly grants: GrantResolver;
  readonly currentLanguage: () => string;
  /** The tenant of a job that names none. */
  readonly defaultTenantId: string | undefined;
}

export class HandlerRunner implements JobRunner {
  readonly handlers: readonly JobHandler[];
  readonly #dependencies: Dependencies;

  constructor(handlers: readonly JobHandler[], dependencies: Dependencies) {
    this.handlers = handlers;
    this.#dependencies = dependencies;
  }

  prepare({ name }: JobType, payload: unknown): JobOrigin {
    // As the worker will read it, so that a bad payload fails here and not five retries later.
    this.#handler(name).job.schema.parse(JSON.parse(serializeJson(payload, 'payload')));
    return {
      tenantId: currentTenantId(),
      userId: currentUserId(),
      limitedTo: currentCaller()?.identity?.limitedTo,
      language: this.#dependencies.currentLanguage(),
    };
  }

  async run(
    { name, payload, origin }: Parameters<JobRunner['run']>[0],
    context: JobContext,
    finish?: () => Promise<void>,
  ): Promise<void> {
    const { container, database } = this.#dependencies;
    const { job, uses, handle } = this.#handler(name);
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
    const module = name.split('.')[0] ?? '';
    const traced = () => inSpan(`job ${name}`, module, {}, () => unitOfWork(work, { signal }));
    try {
      await database.run(async () => asCaller(await this.#callerOf(origin), traced));
    } finally {
      clearTimeout(timer);
    }
  }

  async #callerOf(origin: JobOrigin): Promise<Omit<Caller, 'services'>> {
    const { container, grants, defaultTenantId } = this.#dependencies;
    const { userId, language, limitedTo, tenantId = defaultTenantId } = origin;
    const tenant = tenantId ? { id: tenantId, name: tenantId } : undefined;
    if (!userId) return { grants: NO_GRANTS, tenant, language };

    const user = await container.get(optional(UserLookup))?.find(userId);
    // A user whose account has closed since stays the author, with no grants.
    const identity = { user: user ?? { id: userId, name: userId }, limitedTo };
    return { ...grants.limitToToken(identity, await grants.of(user, tenant)), tenant, language };
  }

  #handler(name: string): JobHandler {
    const handler = this.handlers.find(({ job }) => job.name === name);
    if (handler) return handler;
    throw new SetupError(`No module handles the job "${name}". Add it to the jobs of its module.`);
  }
}
