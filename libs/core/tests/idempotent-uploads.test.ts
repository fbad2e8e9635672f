import { buffer } from 'node:stream/consumers';
import { endpoint } from '@mortise/core';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { useApp } from './support.ts';

let runs = 0;
const Upload = z.object({ file: z.file() });
const counted = { anyUser: true, returns: z.int(), handle: () => ++runs };
const app = await useApp([
  {
    name: 'box',
    endpoints: [
      endpoint({ ...counted, route: 'POST /parsed', body: Upload }),
      endpoint({ ...counted, route: 'POST /unread', streams: Upload }),
      endpoint({
        ...counted,
        route: 'POST /streamed',
        streams: Upload,
        handle: ({ ctx }) => buffer(ctx.req).then(() => ++runs),
      }),
      endpoint({
        ...counted,
        route: 'POST /ids',
        body: z.object({ ids: z.array(z.coerce.bigint()).transform((ids) => new Set(ids)) }),
      }),
    ],
  },
]);

const sender = (route) => {
  const client = app.user().with({ 'Idempotency-Key': crypto.randomUUID() });
  return (body) => client.post(`/api/box/${route}`, body);
};
const formWith = (content, name = 'a.txt') => {
  const form = new FormData();
  form.set('file', new File([content], name));
  return form;
};

test.each(['parsed', 'streamed', 'unread'])(
  'the same %s file gets the stored response, and another is rejected',
  async (route) => {
    const send = sender(route);
    const content = 'x'.repeat(300_000);
    const first = await send(formWith(content));
    expect(await send(formWith(content))).toMatchObject({
      body: first.body,
      headers: { 'idempotent-replayed': 'true' },
    });
    for (const other of [
      formWith(`${content.slice(1)}y`),
      formWith(content, 'b.txt'),
      formWith(content.repeat(9)),
    ]) {
      expect((await send(other)).status).toBe(422);
    }
    expect(runs).toBe(first.body);
  },
);

test('bytes that are not multipart, sets and bigints are compared too', async () => {
  for (const [route, one, another] of [
    ['streamed', Uint8Array.of(1), Uint8Array.of(2)],
    ['ids', { ids: ['1'] }, { ids: ['2'] }],
  ]) {
    const send = sender(route);
    expect((await send(one)).body).toBe((await send(one)).body);
    expect((await send(another)).status).toBe(422);
  }
});
