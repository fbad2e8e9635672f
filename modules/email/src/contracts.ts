import {
  defineContract,
  definePermissions,
  field,
  type Level,
  type ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

/**
 * The permissions to `view` and `resend` mail and to `editTemplates`. The platform-wide `platform`
 * is needed as well for the platform's mail and templates.
 */
export const can = definePermissions('email', ['view', 'resend', 'editTemplates', 'platform'], {
  platform: ['platform'],
});

/**
 * A mail's delivery status. `kept` means that it is stored in the mailbox, because no SMTP server
 * was configured.
 */
export const MessageStatus = z.enum(['queued', 'sent', 'kept', 'failed']);
export type MessageStatus = z.output<typeof MessageStatus>;

/** A mail in the history, without its body. `error` says why the last attempt failed. */
export const MessageOut = z.object({
  id: z.string(),
  to: z.string(),
  subject: z.string(),
  template: z.string(),
  status: MessageStatus,
  error: z.string().nullable(),
  createdAt: z.date(),
});
export type MessageOut = z.output<typeof MessageOut>;

/**
 * A mail with its body. For a secret template, such as a reset link, `html` and `text` are null
 * unless the reader is an admin and the mail has not been sent yet.
 */
export const MessageDetail = MessageOut.extend({
  html: z.string().nullable(),
  text: z.string().nullable(),
});
export type MessageDetail = z.output<typeof MessageDetail>;

/**
 * The editable text of a mail template, in Liquid: a subject of up to 300 characters and an HTML
 * body of up to 50,000.
 */
export const Wording = z.object({ subject: field.string(300), body: field.text(50_000) });
export type Wording = z.output<typeof Wording>;

/**
 * A mail template in one language, with the text that applies and the variables that it can use.
 * `isOverridden` says whether the requested level has its own version.
 */
export const TemplateOut = z.object({
  name: z.string(),
  language: z.string(),
  subject: z.string(),
  body: z.string(),
  isOverridden: z.boolean(),
  variables: z.array(z.string()),
});
export type TemplateOut = z.output<typeof TemplateOut>;

/**
 * Reads the current tenant's mail, or the platform's, whether sent or not. At the `tenant` level it
 * checks no permission. To send a mail, use core's `Mailer`.
 *
 * @example
 * ```ts
 * import type { MailHistory } from '@mortise/email/contracts';
 *
 * export async function lastStatusFor(history: MailHistory, email: string) {
 *   const { items } = await history.page('tenant', { search: email, page: 1, pageSize: 1 });
 *   return items[0]?.status;
 * }
 * ```
 */
export interface MailHistory {
  /**
   * Returns one page of mail, by default newest first. It searches the recipient and the subject,
   * and sorts by `to`, `status` or `id`.
   * @throws `ConstraintError` for any other `sort`.
   * @throws `ForbiddenError` at the `platform` level without `email.platform`.
   */
  page(level: Level, query: ListQuery): Promise<Paged<MessageOut>>;
  /**
   * Returns one mail with its body.
   * @throws `RowNotFoundError` if there is no such mail at this level.
   * @throws `ForbiddenError` at the `platform` level without `email.platform`.
   */
  get(level: Level, id: string): Promise<MessageDetail>;
}

/** Inject this to get the service. The `email` module provides it. */
export const MailHistory = defineContract<MailHistory>('email.history');
