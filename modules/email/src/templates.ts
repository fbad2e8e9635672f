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
import { Override } from './models/override.ts';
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
  readonly #definitions: readonly MailTemplate[];

  constructor(uses: Dependencies) {
    this.#uses = uses;
    this.#definitions = uses.registry.mailTemplates();
  }

  definitionOf(name: string): MailTemplate {
    const template = this.#definitions.find((each) => each.name === name);
    if (template) return template;
    // A bug in the sending module, which no HTTP client could fix. So it is not a DomainError.
    throw new Error(
      `No module has the mail template "${name}". List it under "mails" in its module, and name it as <module>/<name>.`,
    );
  }

  async render(name: string, language: string, data: object): Promise<Rendered> {
    const { appName, publicUrl } = this.#uses.config;
    return render(await this.#resolveWording(name, language), {
      appName,
      appUrl: publicUrl,
      ...data,
    });
  }

  async list(level: Level): Promise<TemplateOut[]> {
    const names = this.#definitions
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
    return this.#withTemplate(key, async ({ sample }) => {
      const { subject, body } = await this.#resolveWording(name, language);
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
    return this.#withTemplate(key, ({ sample }) => this.render(key.name, key.language, sample));
  }

  override(key: TemplateKey, wording: Wording): Promise<void> {
    const { name, language } = key;
    return this.#withTemplate(key, async (template) => {
      this.#requireEditable(template);
      await requireValidLiquid(wording, template.sample);
      await Override.query()
        .insert({ name, language, ...wording })
        .onConflict(['name', 'language'])
        .merge();
    });
  }

  /** Removes this level's override, so that the platform's or the module's version applies. */
  reset(key: TemplateKey): Promise<void> {
    const { name, language } = key;
    return this.#withTemplate(key, async (template) => {
      this.#requireEditable(template);
      await Override.query().where({ name, language }).delete();
    });
  }

  /** Whoever edits a secret template could leak its link, and so take over the account. */
  #requireEditable({ secret }: MailTemplate): void {
    if (secret && !this.#uses.access.user?.isAdmin)
      throw new ForbiddenError('email.errors.adminsOnly');
  }

  #withTemplate<T>(
    { level, name, language }: TemplateKey,
    work: (template: MailTemplate) => Promise<T>,
  ): Promise<T> {
    const { access, translator } = this.#uses;
    const template = this.#definitions.find((each) => each.name === name);
    if (
      !template ||
      (template.secret && level === 'tenant') ||
      !translator.languages.includes(language)
    ) {
      throw new NotFoundError('email.errors.noTemplate', { values: { name } });
    }
    return access.at(level, can.platform, () => work(template));
  }

  /** In the closest language: the tenant's override, the platform's, or the module's file. */
  async #resolveWording(name: string, language: string): Promise<Wording> {
    const { secret, languages } = this.definitionOf(name);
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

/** Renders each field alone, so that an error is reported on the right one. */
async function requireValidLiquid(wording: Wording, sample: object): Promise<void> {
  for (const field of ['subject', 'body'] as const) {
    try {
      await render({ subject: '', body: '', [field]: wording[field] }, sample);
    } catch (error) {
      const { message } = error as Error;
      throw new InvalidError('email.errors.liquid', { field, values: { message } });
    }
  }
}
