import type { Runtime } from '../../app/runtime.ts';
import { Registry } from '../../modules/wiring/registry.ts';
import { Access } from '../../services/access/identity.ts';
import { Flags } from '../../services/settings/flag.ts';
import type { Shell } from '../shell/shell.ts';

export async function shellOf(runtime: Runtime): Promise<Shell> {
  const { container, config, translations, assets } = runtime;
  const [access, registry] = [container.get(Access), container.get(Registry)];
  const { user, tenant } = access;
  const { language, languages } = translations;
  const flagsOn = await Promise.all(registry.flags.map((flag) => container.get(Flags).isOn(flag)));
  return {
    appName: config.MORTISE_APP_NAME,
    user: user ? { id: user.id, name: user.name, email: user.email } : null,
    tenant: tenant && config.MORTISE_MULTI_TENANT ? { id: tenant.id, name: tenant.name } : null,
    permissions: registry.permissions.map(({ name }) => name).filter((name) => access.can(name)),
    flags: registry.flags.filter((_, index) => flagsOn[index]).map(({ key }) => key),
    menus: await registry.menus(),
    slots: await registry.slots(),
    language,
    languages,
    direction: translations.direction(language),
    modules: assets.current().modulesIn(language),
  };
}
