import { defineRateLimit } from '@mortise/core/contracts';

export const signInLimit = defineRateLimit({
  key: 'users.signIn',
  label: 'users.limits.signIn',
  by: 'address',
  limit: 60,
  seconds: 60,
});

/** For endpoints that send mail to an email address of the caller's choice. */
export const mailLimit = defineRateLimit({
  key: 'users.mail',
  label: 'users.limits.mail',
  by: 'address',
  limit: 10,
  seconds: 600,
});
