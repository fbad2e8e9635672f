import {
  type Access,
  type Config,
  ForbiddenError,
  InvalidError,
  type MailTemplate,
  NotFoundError,
  type Registry,
  type Translator,
} from '@mortise/core';
import { defineContract, type Level, PLATFORM } from '@mortise/core/contracts';
import { currentTenantId } from '@mortise/db';
import { can, type TemplateOut, type Wording } from './contracts.ts';
import { Override } from './models/message.ts';
import { type Rendered, render } from './render.ts';

interface Dependencies {
  registry: Registry;
  config: Config;
  access: Access;
  translator: Translator;
}

export interface TemplateKey {
  readonly level: Level;
  readonly name: string;
  readonly language: string;
}

export class TemplateService {
  readonly #uses: Dependencies;
  readonly #shipped: readonly MailTemplate[];

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#shipped = uses.registry.mailTemplates();
  }

  shipped(name: string): MailTemplate {
    const template = this.#shipped.find((each) => each.name === name);
    if (template) return template;
    // The sender's mistake, and nothing that the caller of its endpoint could mend.
    throw new Error(
      `No module has the mail template "${name}". List it under "mails" in its module, and name it as <module>/<name>.`,
    );
  }

  async render(name: string, language: string, data: object): Promise<Rendered> {
    const { appName, publicUrl } = this.#uses.config;
    return render(await this.#wording(name, language), { appName, appUrl: publicUrl, ...data });
  }

  async list(level: Level): Promise<TemplateOut[]> {
    const names = this.#shipped
      .filter(({ secret }) => level === 'platform' || !secret)
      .map(({ name }) => name);
    return Promise.all(
      names.flatMap((name) =>
        this.#uses.translator.languages.map((language) => this.get({ level, name, language })),
      ),
    );
  }

  get(key: TemplateKey): Promise<TemplateOut> {
    const { name, language } = key;
    return this.#at(key, async ({ sample }) => {
      const { subject, body } = await this.#wording(name, language);
      const isOverridden = !!(await Override.query().findOne({ name, language }));
      return {
        name,
        language,
        subject,
        body,
        isOverridden,
        variables: [...Object.keys(sample), 'appName', 'appUrl'],
      };
    });
  }

  preview(key: TemplateKey): Promise<Rendered> {
    return this.#at(key, ({ sample }) => this.render(key.name, key.language, sample));
  }

  /** Null goes back to the wording beneath. */
  override(key: TemplateKey, wording: Wording | null): Promise<void> {
    const { name, language } = key;
    return this.#at(key, async ({ sample, secret }) => {
      // Its wording could send the link elsewhere, and with it the account.
      if (secret && !this.#uses.access.user?.isAdmin)
        throw new ForbiddenError('email.errors.adminsOnly');
      if (!wording) return void (await Override.query().where({ name, language }).delete());
      for (const field of ['subject', 'body'] as const) {
        await render({ subject: '', body: '', [field]: wording[field] }, sample).catch(
          ({ message }) => {
            throw new InvalidError('email.errors.liquid', { field, values: { message } });
          },
        );
      }
      await Override.query()
        .insert({ name, language, ...wording })
        .onConflict(['name', 'language'])
        .merge();
    });
  }

  #at<T>(
    { level, name, language }: TemplateKey,
    work: (template: MailTemplate) => Promise<T>,
  ): Promise<T> {
    const { access, translator } = this.#uses;
    const template = this.#shipped.find((each) => each.name === name);
    if (
      !template ||
      (template.secret && level === 'tenant') ||
      !translator.languages.includes(language)
    ) {
      throw new NotFoundError('email.errors.noTemplate', { values: { name } });
    }
    return access.at(level, can.platform, () => work(template));
  }

  /** In the nearest language: the tenant's wording, then the platform's, then the module's. */
  async #wording(name: string, language: string): Promise<Wording> {
    const { secret, languages } = this.shipped(name);
    const owners = secret ? [PLATFORM] : [currentTenantId() ?? PLATFORM, PLATFORM];
    const overrides = await Override.query()
      .acrossTenants()
      .where({ name })
      .whereIn('tenantId', owners);
    const candidates = [language, language.split('-')[0] ?? '', 'en'].flatMap((each) => [
      ...owners.map((owner) =>
        overrides.find((row) => row.tenantId === owner && row.language === each),
      ),
      languages.get(each),
    ]);
    return candidates.find(Boolean) as Wording;
  }
}

export const Templates = defineContract<TemplateService>('email.templates');
