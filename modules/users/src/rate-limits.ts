import { defineRateLimit } from '@mortise/core/contracts';

export const signInLimit = defineRateLimit({
  key: 'users.signIn',
  label: 'users.limits.signIn',
  by: 'address',
  limit: 60,
  seconds: 60,
});

/** For what sends a mail to an address that the caller names. */
export const mailLimit = defineRateLimit({
  key: 'users.mail',
  label: 'users.limits.mail',
  by: 'address',
  limit: 10,
  seconds: 600,
});
