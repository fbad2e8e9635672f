import { defineSetting } from '@mortise/core/contracts';

// Application-wide, since a tenant's admin must not raise their own quota.
const limit = { group: 'file-storage.title', scope: 'application' } as const;

export const maxMegabytes = defineSetting({
  ...limit,
  key: 'file-storage.maxMegabytes',
  label: 'file-storage.settings.maxMegabytes',
  type: 'number',
  min: 0,
  default: 100,
});

export const quotaMegabytes = defineSetting({
  ...limit,
  key: 'file-storage.quotaMegabytes',
  label: 'file-storage.settings.quotaMegabytes',
  type: 'number',
  min: 0,
  default: 10_000,
});

export const maxAttachments = defineSetting({
  ...limit,
  key: 'file-storage.maxAttachments',
  label: 'file-storage.settings.maxAttachments',
  type: 'number',
  min: 0,
  default: 100,
});

export const allowedTypes = defineSetting({
  ...limit,
  scope: 'tenant',
  key: 'file-storage.allowedTypes',
  label: 'file-storage.settings.allowedTypes',
  description: 'file-storage.settings.allowedTypesHint',
  type: 'text',
  default: '',
});
