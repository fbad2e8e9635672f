import type { Config, JobContext, Jobs, Mail, Mailer, Translator } from '@mortise/core';
import {
  defineContract,
  defineJob,
  defineRateLimit,
  field,
  PLATFORM,
} from '@mortise/core/contracts';
import { currentTenantId, independently, toStorable, withTenant } from '@mortise/db';
import { z } from 'zod';
import { Message } from './models/message.ts';
import type { Rendered } from './render.ts';
import type { TemplateService } from './templates.ts';

const Variables = z.object({
  MORTISE_SMTP_URL: z
    .url({ protocol: /^smtps?$/ })
    .optional()
    .describe('an address such as smtps://user:password@host:465'),
  MORTISE_MAIL_FROM: z
    .string()
    .trim()
    .includes('@')
    .default('no-reply@localhost')
    .describe('a sender such as "Shop <shop@example.com>"'),
});

const Delivery = z.object({ id: z.string(), owner: z.string() });
export const Deliver = defineJob('email.deliver', Delivery, { retries: 10, timeoutSeconds: 120 });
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
  config: Config;
  translator: Translator;
}

export class OutboxService implements Mailer {
  readonly #uses: Dependencies;
  readonly #variables: z.output<typeof Variables>;

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#variables = uses.config.read(Variables);
  }

  get reachesPeople(): boolean {
    return !!this.#variables.MORTISE_SMTP_URL;
  }

  async send({
    to,
    template,
    data,
    language = this.#uses.translator.language,
  }: Mail): Promise<void> {
    await this.queue(to, template, await this.#uses.templates.render(template, language, data));
  }

  async queue(to: string, template: string, rendered: Rendered): Promise<void> {
    const { templates, jobs } = this.#uses;
    const isSecret = !!templates.shipped(template).secret;
    const owner = (!isSecret && currentTenantId()) || PLATFORM;
    const status = this.reachesPeople ? 'queued' : 'kept';
    // One address and nothing else, so that no text can add a recipient or a header.
    const values = {
      ...rendered,
      to: field.email().parse(to),
      template,
      isSecret,
      status,
    } as const;
    const { id } = await withTenant(owner, () => Message.query().insert(values));
    if (this.reachesPeople) await jobs.enqueue(Deliver, { id, owner });
  }

  deliver({ id, owner }: z.output<typeof Delivery>, { isLastAttempt }: JobContext): Promise<void> {
    return withTenant(owner, async () => {
      const message = await Message.query().findById(id);
      if (!message || message.status === 'sent') return;
      // Apart from the job's transaction, so that a mail that has left is known to have left.
      const note = (values: Partial<Message>) =>
        independently(() => Message.query().findById(id).patch(values));
      try {
        await this.#transmit(message);
      } catch (error) {
        const {
          message: cause,
          responseCode = 0,
          code,
        } = error as Error & { responseCode?: number; code?: string };
        // A refused sign-in is the operator's to mend, and worth another try.
        const isPermanent = responseCode >= 500 && code !== 'EAUTH';
        await note({
          status: isPermanent || isLastAttempt ? 'failed' : 'queued',
          error: toStorable(cause),
        });
        if (isPermanent) return;
        throw error;
      }
      await note({
        status: 'sent',
        error: null,
        ...(message.isSecret && { html: null, text: null }),
      });
    });
  }

  async #transmit({ id, to, subject, html, text }: Message): Promise<void> {
    const { MORTISE_SMTP_URL: url, MORTISE_MAIL_FROM: from } = this.#variables;
    if (!url) throw new Error('MORTISE_SMTP_URL is not set on this host.');
    const { createTransport } = await import('nodemailer');
    // The same id on each attempt lets a receiver drop a repeat.
    const messageId = `<${id}@${new URL(this.#uses.config.publicUrl).hostname}>`;
    await createTransport(url).sendMail({
      from,
      to,
      subject,
      html: html ?? '',
      text: text ?? '',
      messageId,
    });
  }
}

export const Outbox = defineContract<OutboxService>('email.outbox');
