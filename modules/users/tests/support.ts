import { Mailer, provide } from '@mortise/core';
import { testApp } from '@mortise/testing';

export const PASSWORD = 'a password for tests';

export async function usersApp({ withMail = true, environment = {} } = {}) {
  const mails = [];
  const provides = withMail
    ? [
        provide(Mailer, {}, () => ({
          reachesPeople: true,
          send: async (mail) => void mails.push(mail),
        })),
      ]
    : [];
  const app = await testApp(import.meta.dirname, { provides, environment });
  const logIn = (email, password = PASSWORD, client = app.anonymous()) =>
    client.post('/api/auth/login', { email, password });
  return {
    app,
    logIn,
    mailsTo: (email) => mails.filter(({ to }) => to === email),
    tokenFor: (email) =>
      tokenOf(mails.findLast(({ to, data }) => to === email && data.link).data.link),
    /** A client that is signed in to a new account. */
    async newUser() {
      const email = `${crypto.randomUUID()}@example.com`;
      const { body } = await app
        .admin()
        .post('/api/users', { email, name: 'Someone', password: PASSWORD });
      const client = app.anonymous();
      await logIn(email, PASSWORD, client);
      return Object.assign(client, { id: body.id, email });
    },
  };
}

export const tokenOf = (link) => new URL(link).searchParams.get('token');
export const isSignedIn = async (client) => (await client.get('/api/account')).status === 200;
