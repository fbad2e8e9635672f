import { column, compose, defineTable, MultiTenant } from '@mortise/db';
import { MessageStatus } from '../contracts.ts';

const MessageTable = defineTable(
  'email',
  'message',
  {
    to: column.string(254),
    subject: column.text(),
    html: column.text().nullable(),
    text: column.text().nullable(),
    template: column.text(),
    isSecret: column.boolean(),
    status: column.enum(MessageStatus.options),
    error: column.text().nullable(),
    createdAt: column.timestamp().defaultNow(),
  },
  { sorts: ['to', 'status'] },
);
export class Message extends compose(MessageTable, MultiTenant) {}
