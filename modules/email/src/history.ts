import type { Access, Settings } from '@mortise/core';
import { defineJob, defineSetting } from '@mortise/core/contracts';
import { Repository } from '@mortise/db';
import { z } from 'zod';
import { can, type MailHistory } from './contracts.ts';
import { Message } from './models/message.ts';

export const keepDays = defineSetting({
  key: 'email.keepDays',
  label: 'email.keepDays',
  group: 'email.title',
  scope: 'application',
  type: 'number',
  min: 1,
  max: 36_500,
  default: 90,
});
export const Prune = defineJob('email.prune', z.object({}));

export const messages = new Repository(Message, {
  searchable: ['to', 'subject'],
  sortable: ['to', 'status'],
});

export function createHistory({ access }: { access: Access }): MailHistory {
  return {
    page: (level, query) => access.at(level, can.platform, () => messages.page(query)),
    get: async (level, id) => {
      const message = await access.at(level, can.platform, () => messages.get(id));
      const mayReadBody = !message.isSecret || access.user?.isAdmin;
      return mayReadBody ? message : { ...message, html: null, text: null };
    },
  };
}

export async function pruneHistory({ settings }: { settings: Settings }): Promise<void> {
  const before = new Date(Date.now() - (await settings.get(keepDays)) * 86_400_000);
  await Message.query().acrossTenants().where('createdAt', '<', before).delete();
}
