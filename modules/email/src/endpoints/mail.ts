import { action, back, endpoint, type HttpContext, view } from '@mortise/core';
import { AtLevel, field, Level, ListQuery, paged } from '@mortise/core/contracts';
import { z } from 'zod';
import { can, MailHistory, MessageDetail, MessageOut, TemplateOut, Wording } from '../contracts.ts';
import { Outbox, testLimit } from '../outbox.ts';
import { Templates } from '../templates.ts';

const uses = { history: MailHistory, templates: Templates, outbox: Outbox };
const reading = { permission: can.view, query: AtLevel, uses };
const listing = { ...reading, query: ListQuery.extend(AtLevel.shape) };
const editing = {
  permission: can.editTemplates,
  query: AtLevel.extend({ name: z.string(), language: z.string() }),
  uses,
};
const resending = {
  ...reading,
  route: 'POST /messages/:id/resend',
  permission: can.resend,
} as const;
const testing = {
  ...editing,
  route: 'POST /template/test',
  body: z.object({ to: field.email() }),
  rateLimit: testLimit,
} as const;

/** For an iframe: the mail may use inline styles, but cannot run scripts or fetch anything. */
function sendSandboxed(ctx: HttpContext, html: string): void {
  ctx.set({
    'Content-Security-Policy':
      "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'",
    'X-Frame-Options': 'SAMEORIGIN',
  });
  ctx.type = 'html';
  ctx.body = `<!doctype html><html style="background:#fff;font-family:sans-serif">${html}`;
}

export const listMessages = endpoint({
  ...listing,
  route: 'GET /messages',
  returns: paged(MessageOut),
  handle: ({ query, history }) => history.page(query.level, query),
});

export const getMessage = endpoint({
  ...reading,
  route: 'GET /messages/:id',
  returns: MessageDetail,
  handle: ({ query, params, history }) => history.get(query.level, params.id),
});

export const showMessage = endpoint({
  ...reading,
  route: 'GET /messages/:id/html',
  produces: 'text/html',
  handle: async ({ query, params, ctx, history }) =>
    sendSandboxed(ctx, (await history.get(query.level, params.id)).html ?? ''),
});

export const resendMessage = endpoint({
  ...resending,
  handle: ({ query, params, outbox }) => outbox.resend(query.level, params.id),
});

export const listTemplates = endpoint({
  ...editing,
  query: AtLevel,
  route: 'GET /templates',
  returns: z.array(TemplateOut),
  handle: ({ query, templates }) => templates.list(query.level),
});

export const overrideTemplate = endpoint({
  ...editing,
  route: 'PUT /template',
  body: Wording,
  handle: ({ query, body, templates }) => templates.override(query, body),
});

export const resetTemplate = endpoint({
  ...editing,
  route: 'DELETE /template',
  handle: ({ query, templates }) => templates.reset(query),
});

export const previewTemplate = endpoint({
  ...editing,
  route: 'GET /template/html',
  produces: 'text/html',
  handle: async ({ query, ctx, templates }) =>
    sendSandboxed(ctx, (await templates.preview(query)).html),
});

export const sendTest = endpoint({
  ...testing,
  handle: async ({ query, body, templates, outbox }) =>
    outbox.queue(body.to, query.name, await templates.preview(query)),
});

export const messages = view({
  ...listing,
  route: 'GET /',
  page: 'email/messages',
  props: { level: Level, messages: paged(MessageOut), reachesPeople: z.boolean() },
  handle: ({ query, history, outbox }) => ({
    level: query.level,
    messages: () => history.page(query.level, query),
    reachesPeople: outbox.reachesPeople,
  }),
});

export const message = view({
  ...reading,
  route: 'GET /messages/:id',
  page: 'email/message',
  props: { level: Level, message: MessageDetail, reachesPeople: z.boolean() },
  handle: ({ query: { level }, params, history, outbox }) => ({
    level,
    reachesPeople: outbox.reachesPeople,
    message: () => history.get(level, params.id),
  }),
});

export const templates = view({
  ...editing,
  query: AtLevel,
  route: 'GET /templates',
  page: 'email/templates',
  props: { level: Level, templates: z.array(TemplateOut) },
  handle: ({ query: { level }, templates }) => ({ level, templates: () => templates.list(level) }),
});

export const template = view({
  ...editing,
  route: 'GET /templates/edit',
  page: 'email/template',
  props: {
    level: Level,
    template: TemplateOut,
    preview: z.object({ subject: z.string(), text: z.string() }),
  },
  handle: ({ query, templates }) => ({
    level: query.level,
    template: () => templates.get(query),
    preview: () => templates.preview(query),
  }),
});

export const submitResend = action({
  ...resending,
  handle: async ({ query, params, outbox }) => {
    await outbox.resend(query.level, params.id);
    return back({ success: 'email.resent' });
  },
});

export const submitWording = action({
  ...editing,
  route: 'PUT /template',
  body: Wording,
  handle: async ({ query, body, templates }) => {
    await templates.override(query, body);
    return back({ success: 'email.saved' });
  },
});

export const submitReset = action({
  ...editing,
  route: 'DELETE /template',
  handle: ({ query, templates }) => templates.reset(query),
});

export const submitTest = action({
  ...testing,
  handle: async ({ query, body, templates, outbox }) => {
    await outbox.queue(body.to, query.name, await templates.preview(query));
    return back({ success: 'email.testQueued' });
  },
});
