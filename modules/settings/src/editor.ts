import { NotFoundError, type Registry, type Translator } from '@mortise/core';
import type { Setting } from '@mortise/core/contracts';
import { z } from 'zod';
import type { Scope, SettingEditor, SettingOut } from './contracts.ts';
import { SCOPES, type SettingStore } from './store.ts';

interface Dependencies {
  store: SettingStore;
  registry: Registry;
  translator: Translator;
}

export class Editor implements SettingEditor {
  readonly #uses: Dependencies;

  constructor(uses: Dependencies) {
    this.#uses = uses;
  }

  list(scope: Scope): Promise<SettingOut[]> {
    return Promise.all(this.#settable(scope).map((setting) => this.#describe(scope, setting)));
  }

  async set(scope: Scope, key: string, value: unknown): Promise<void> {
    const setting = this.#find(scope, key);
    const checked = await this.#uses.translator.validate(z.object({ value: setting.schema }), {
      value,
    });
    if (checked.value === undefined) await this.#uses.store.remove(scope, setting);
    else await this.#uses.store.write(scope, setting, checked.value);
  }

  reset(scope: Scope, key: string): Promise<void> {
    return this.#uses.store.remove(scope, this.#find(scope, key));
  }

  async #describe(scope: Scope, setting: Setting): Promise<SettingOut> {
    const { store, translator } = this.#uses;
    const { key, label, description, group = 'settings.general', type, choices } = setting;
    return {
      key,
      label: translator.t(label),
      description: description && translator.t(description),
      group: translator.t(group),
      type,
      choices,
      value: type === 'secret' ? null : await store.get(setting, scope),
      isSet: !!(await store.stored(scope, key)),
    };
  }

  #settable(scope: Scope): Setting[] {
    return this.#uses.registry.settings.filter(
      (setting) => SCOPES.indexOf(setting.scope) <= SCOPES.indexOf(scope),
    );
  }

  #find(scope: Scope, key: string): Setting {
    const setting = this.#settable(scope).find((each) => each.key === key);
    if (setting) return setting;
    throw new NotFoundError('settings.errors.notFound');
  }
}
