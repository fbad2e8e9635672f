export interface MailDescription {
  /** Example data, for the preview that admins see. */
  readonly sample: Readonly<Record<string, unknown>>;
  /** It opens or concerns an account, so no tenant may read or reword it. */
  readonly secret?: boolean;
}

/** A mail template that a module ships in `src/mail/`. */
export interface MailTemplate extends MailDescription {
  /** `<module>/<name>`, as `Mail.template` names it. */
  readonly name: string;
  /** The Liquid source of its subject and body, by language. */
  readonly languages: ReadonlyMap<string, { readonly subject: string; readonly body: string }>;
}
