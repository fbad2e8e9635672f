import { defineSetting } from '@mortise/core/contracts';

const shared = { group: 'users.settings.group', scope: 'application' } as const;

export const registration = defineSetting({
  ...shared,
  key: 'users.registration',
  label: 'users.settings.registration',
  type: 'boolean',
  default: false,
});

export const lockoutAttempts = defineSetting({
  ...shared,
  key: 'users.lockoutAttempts',
  label: 'users.settings.lockoutAttempts',
  type: 'number',
  min: 1,
  max: 100,
  default: 5,
});

export const lockoutMinutes = defineSetting({
  ...shared,
  key: 'users.lockoutMinutes',
  label: 'users.settings.lockoutMinutes',
  type: 'number',
  min: 1,
  max: 1440,
  default: 15,
});

export const sessionHours = defineSetting({
  ...shared,
  key: 'users.sessionHours',
  label: 'users.settings.sessionHours',
  type: 'number',
  min: 1,
  max: 8760,
  default: 720,
});

export const idleHours = defineSetting({
  ...shared,
  key: 'users.idleHours',
  label: 'users.settings.idleHours',
  type: 'number',
  min: 1,
  max: 8760,
  default: 72,
});
