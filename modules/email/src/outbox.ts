import {
  type Access,
  ConflictError,
  type JobContext,
  type Jobs,
  type Logger,
  type Mail,
  type Mailer,
  type Translator,
} from '@mortise/core';
import {
  defineContract,
  defineJob,
  defineRateLimit,
  field,
  type Level,
  PLATFORM,
} from '@mortise/core/contracts';
import { currentTenantId, independently, toStorable, withTenant } from '@mortise/db';
import { z } from 'zod';
import { can } from './contracts.ts';
import { messages } from './history.ts';
import { Message } from './models/message.ts';
import type { Rendered } from './render.ts';
import { isUndeliverable, type SmtpClient } from './smtp.ts';
import type { TemplateService } from './templates.ts';

/** `owner` is the tenant that the message is stored under. */
const Delivery = z.object({ id: z.string(), owner: z.string() });
const ATTEMPTS = { retries: 10, timeoutSeconds: 120 };
export const Deliver = defineJob('email.deliver', Delivery, ATTEMPTS);
/** A kind of its own, so that a password reset does not wait behind its tenant's other mail. */
export const DeliverSecret = defineJob('email.deliverSecret', Delivery, ATTEMPTS);
export const testLimit = defineRateLimit({
  key: 'email.test',
  label: 'email.testSend',
  by: 'tenant',
  limit: 20,
  seconds: 3600,
});

interface Dependencies {
  templates: TemplateService;
  jobs: Jobs;
  smtp: SmtpClient;
  access: Access;
  logger: Logger;
  translator: Translator;
}

/** A transactional outbox: a mail is stored in the caller's transaction, and a job delivers it. */
export class OutboxService implements Mailer {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  get reachesPeople(): boolean {
    return this.#uses.smtp.isConfigured;
  }

  async send({
    to,
    template,
    data,
    language = this.#uses.translator.language,
  }: Mail): Promise<void> {
    const rendered = await this.#uses.templates.render(template, language, data);
    await this.queue(to, template, rendered);
  }

  async queue(to: string, template: string, rendered: Rendered): Promise<void> {
    const { templates, jobs } = this.#uses;
    const isSecret = !!templates.definitionOf(template).secret;
    const owner = isSecret ? PLATFORM : currentTenantId() || PLATFORM;
    const status = this.reachesPeople ? 'queued' : 'kept';
    const values = {
      ...rendered,
      // Exactly one email address, so that no input can inject a recipient or a header.
      to: field.email().parse(to),
      template,
      isSecret,
      status,
    } as const;
    const { id } = await withTenant(owner, () => Message.query().insert(values));
    if (this.reachesPeople) await jobs.enqueue(isSecret ? DeliverSecret : Deliver, { id, owner });
  }

  deliver({ id, owner }: z.output<typeof Delivery>, { isLastAttempt }: JobContext): Promise<void> {
    return withTenant(owner, async () => {
      const message = await Message.query().findById(id);
      if (!message || message.status === 'sent') return;
      // Outside the job's transaction, so that a rollback cannot forget that the mail was sent.
      // After a resend there are two jobs, and one that fails must not overwrite "sent".
      const storeOutcome = (values: Partial<Message>) =>
        independently(() =>
          Message.query().findById(id).whereNot({ status: 'sent' }).patch(values),
        );
      try {
        await this.#uses.smtp.send(message);
      } catch (error) {
        const cause = toStorable((error as Error).message);
        const isFinal = isUndeliverable(error) || isLastAttempt;
        const details = { id, template: message.template, cause };
        if (isFinal) this.#uses.logger.error(details, 'A mail has failed');
        else this.#uses.logger.warn(details, 'A mail was not sent, and will be tried again');
        await storeOutcome({ status: isFinal ? 'failed' : 'queued', error: cause });
        if (isUndeliverable(error)) return;
        throw error;
      }
      await storeOutcome({
        status: 'sent',
        error: null,
        ...(message.isSecret && { html: null, text: null }),
      });
    });
  }

  /** Queues an unsent mail again, with a full set of retries. */
  resend(level: Level, id: string): Promise<void> {
    const { access, jobs } = this.#uses;
    return access.at(level, can.platform, async () => {
      const { status, tenantId, isSecret } = await messages.get(id, { lock: true });
      if (!this.reachesPeople) throw new ConflictError('email.errors.noServer');
      if (status === 'sent') throw new ConflictError('email.errors.alreadySent');
      await messages.update(id, { status: 'queued', error: null });
      await jobs.enqueue(isSecret ? DeliverSecret : Deliver, { id, owner: tenantId });
    });
  }
}

export const Outbox = defineContract<OutboxService>('email.outbox');
