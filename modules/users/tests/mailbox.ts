import { Mailer, provide } from '@mortise/core';

/** A fake mailer that records what is sent. With `reachesPeople` off, it is an app without SMTP. */
export function mailbox() {
  const mails = [];
  const mailer = { reachesPeople: true, send: async (mail) => void mails.push(mail) };
  const linkFor = (email) => mails.findLast(({ to, data }) => to === email && data.link).data.link;
  return {
    mailer,
    provider: provide(Mailer, {}, () => mailer),
    linkFor,
    tokenFor: (email) => new URL(linkFor(email)).searchParams.get('token'),
  };
}
