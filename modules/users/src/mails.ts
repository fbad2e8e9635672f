const withLink = {
  secret: true,
  sample: { link: 'https://example.com/link', hours: 24, tenant: 'Example' },
};

export const mails = {
  invitation: withLink,
  reset: withLink,
  confirmation: withLink,
  'already-registered': { secret: true, sample: {} },
  'password-changed': { secret: true, sample: {} },
  'email-changed': { secret: true, sample: { email: 'new@example.com' } },
};
