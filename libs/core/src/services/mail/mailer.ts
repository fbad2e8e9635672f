import { defineContract } from '../../kernel/injection/contract.ts';

/** An email to send, named by its template. */
export interface Mail {
  /** The recipient's email address. */
  readonly to: string;
  /** The template, as `<module>/<name>`. */
  readonly template: string;
  /** The values of the template's variables. */
  readonly data: Readonly<Record<string, unknown>>;
  /** The language of the template. Default: that of the current request. */
  readonly language?: string;
}

/** Sends email from the modules' templates. */
export interface Mailer {
  /** False while mail is not delivered, and only lands in a mailbox that admins read. */
  readonly reachesPeople: boolean;
  /** Sends the mail after the caller's unit of work commits, and never if it rolls back. */
  send(mail: Mail): Promise<void>;
}

/**
 * The email module provides it. It has no default, so inject it with `optional(Mailer)`.
 *
 * @example
 * ```ts
 * import { Mailer, optional, using } from '@mortise/core';
 *
 * export const remind = using({ mailer: optional(Mailer) }, ({ mailer }) =>
 *   mailer?.send({ to: 'buyer@example.com', template: 'invoices/reminder', data: { days: 7 } }),
 * );
 * ```
 */
export const Mailer = defineContract<Mailer>('core.mailer');
