import { isIPv4 } from 'node:net';
import type { Config, Logger } from '@mortise/core';
import { defineContract } from '@mortise/core/contracts';
import { z } from 'zod';
import type { Message } from './models/message.ts';

const DEFAULT_SENDER = 'no-reply@localhost';
/** Defaults. A URL parameter of the same name overrides each. */
const TIMEOUTS = { connectionTimeout: 20_000, greetingTimeout: 15_000, socketTimeout: 60_000 };
const CACHE_SUCCESS_MS = 60_000;
const CACHE_FAILURE_MS = 10_000;
/** Many servers report a refused sender or relay only in reply to RCPT TO. */
const SENDER_REJECTED = /\b5\.(7\.\d+|1\.[78])\b|sender|relay|authenticat/i;

const Variables = z.object({
  MORTISE_SMTP_URL: z
    .url({ protocol: /^smtps?$/, hostname: /./ })
    .refine(isWellFormed)
    .optional()
    .describe(
      'a URL such as smtps://user:password@host:465, with any of / ? # in the password percent-encoded, and timeouts in milliseconds',
    ),
  MORTISE_SMTP_ALLOW_PLAINTEXT: z
    .string()
    .trim()
    .toLowerCase()
    .refine((host) => !['true', 'false', '1', '0'].includes(host))
    .optional()
    .describe("the host's name as it is in MORTISE_SMTP_URL"),
  MORTISE_MAIL_FROM: z
    .string()
    .trim()
    .includes('@')
    .optional()
    .describe('a sender such as "Shop <shop@example.com>"'),
});

interface SmtpError extends Error {
  readonly code?: string;
  readonly command?: string;
  readonly response?: string;
  readonly responseCode?: number;
}

/** The configured SMTP server. Each mail has a connection of its own, so none goes stale. */
export class SmtpClient {
  readonly #config: Config;
  readonly #variables: z.output<typeof Variables>;
  #check?: Promise<void>;

  constructor({ config, logger }: { config: Config; logger: Logger }) {
    this.#config = config;
    this.#variables = config.read(Variables);
    if (this.isConfigured && !this.#variables.MORTISE_MAIL_FROM) {
      logger.warn(
        `Mail is sent from ${DEFAULT_SENDER}, which most servers refuse. Set MORTISE_MAIL_FROM.`,
      );
    }
  }

  get isConfigured(): boolean {
    return !!this.#variables.MORTISE_SMTP_URL;
  }

  async send({ id, to, subject, html, text }: Message): Promise<void> {
    const mail = {
      from: this.#variables.MORTISE_MAIL_FROM ?? DEFAULT_SENDER,
      to: { name: '', address: to },
      subject,
      html: html ?? '',
      text: text ?? '',
      // The same id on each attempt lets a receiver drop a duplicate.
      messageId: `<${id}@${new URL(this.#config.publicUrl).hostname}>`,
    };
    const transport = await this.#transport();
    await transport.sendMail(mail).catch(rethrowWithHint);
  }

  /** Connects and signs in. The result is cached, since health probes are frequent. */
  async check(): Promise<void> {
    if (!this.isConfigured) return;
    this.#check ??= this.#verify();
    await this.#check;
  }

  async #verify(): Promise<void> {
    let cacheMs = CACHE_FAILURE_MS;
    try {
      const transport = await this.#transport();
      await transport.verify().catch(rethrowWithHint);
      cacheMs = CACHE_SUCCESS_MS;
    } finally {
      setTimeout(() => {
        this.#check = undefined;
      }, cacheMs).unref();
    }
  }

  async #transport() {
    const { MORTISE_SMTP_URL, MORTISE_SMTP_ALLOW_PLAINTEXT } = this.#variables;
    if (!MORTISE_SMTP_URL) throw new Error('MORTISE_SMTP_URL is not set on this host.');
    const url = new URL(MORTISE_SMTP_URL);
    const host = url.hostname.toLowerCase();
    const allowsPlaintext = isLoopback(host) || host === MORTISE_SMTP_ALLOW_PLAINTEXT;
    if (url.password && !allowsPlaintext) url.searchParams.set('requireTLS', 'true');
    const { createTransport } = await import('nodemailer');
    return createTransport({ ...TIMEOUTS, url: url.href });
  }
}

export const Smtp = defineContract<SmtpClient>('email.smtp');

/** Whether this mail can never be delivered. An error that an operator can fix is retried. */
export function isUndeliverable(error: unknown): boolean {
  const { command, response = '', responseCode = 0 } = error as SmtpError;
  if (command === 'DATA') return responseCode === 552;
  return command === 'RCPT TO' && responseCode >= 550 && !SENDER_REJECTED.test(response);
}

/** With a bare / ? or # in its password, a URL may still parse, and then names another host. */
function isWellFormed(text: string): boolean {
  const url = URL.parse(text);
  if (!url || (!url.username && text.includes('@') && !url.searchParams.has('auth.user')))
    return false;
  return Object.keys(TIMEOUTS).every((name) => /^\d+$/.test(url.searchParams.get(name) ?? '0'));
}

function isLoopback(host: string): boolean {
  return ['localhost', '[::1]'].includes(host) || (isIPv4(host) && host.startsWith('127.'));
}

function rethrowWithHint(error: SmtpError): never {
  if (error.command === 'MAIL FROM') {
    error.message += '. Check that the server lets this account send as MORTISE_MAIL_FROM.';
  } else if (error.code === 'ETLS' && error.responseCode) {
    error.message +=
      '. The password is sent only over TLS. Use smtps://, or name the host in MORTISE_SMTP_ALLOW_PLAINTEXT.';
  }
  throw error;
}
