import {
  defineContract,
  definePermissions,
  field,
  type Level,
  type ListQuery,
  type Paged,
} from '@mortise/core/contracts';
import { z } from 'zod';

export const can = definePermissions('email', ['view', 'resend', 'editTemplates', 'platform'], {
  platform: ['platform'],
});

export const MessageStatus = z.enum(['queued', 'sent', 'kept', 'failed']);
export type MessageStatus = z.output<typeof MessageStatus>;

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

/** Null for a secret mail that has been sent, or whose reader is no admin. */
export const MessageDetail = MessageOut.extend({
  html: z.string().nullable(),
  text: z.string().nullable(),
});
export type MessageDetail = z.output<typeof MessageDetail>;

export const Wording = z.object({ subject: field.string(300), body: field.text(50_000) });
export type Wording = z.output<typeof Wording>;

export const TemplateOut = z.object({
  name: z.string(),
  language: z.string(),
  subject: z.string(),
  body: z.string(),
  isOverridden: z.boolean(),
  variables: z.array(z.string()),
});
export type TemplateOut = z.output<typeof TemplateOut>;

/** What was sent. To send, use core's `Mailer`. */
export interface MailHistory {
  page(level: Level, query: ListQuery): Promise<Paged<MessageOut>>;
  get(level: Level, id: string): Promise<MessageDetail>;
}
export const MailHistory = defineContract<MailHistory>('email.history');
