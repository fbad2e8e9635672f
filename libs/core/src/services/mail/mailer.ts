import { defineContract } from '../../kernel/injection/contract.ts';

export interface Mail {
  readonly to: string;
  /** `<module>/<name>` */
  readonly template: string;
  readonly data: Readonly<Record<string, unknown>>;
  /** Default: that of the current request. */
  readonly language?: string;
}

/** Has no default, so ask for it with `optional(Mailer)`. */
export interface Mailer {
  /** False while mail only lands in a mailbox that admins read. */
  readonly reachesPeople: boolean;
  /** Sends the mail if, and once, the caller's unit of work commits. */
  send(mail: Mail): Promise<void>;
}

export const Mailer = defineContract<Mailer>('core.mailer');
