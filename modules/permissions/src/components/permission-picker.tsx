import { useField, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { Catalog } from '../catalog.ts';

/**
 * A permission that a checked wildcard covers shows as checked. One that the signed-in user does
 * not hold is disabled.
 */
export function PermissionPicker({ catalog }: { catalog: Catalog }): ReactNode {
  const t = useT();
  const {
    value: chosen,
    set,
    error,
  } = useField<string[]>({ name: 'permissions', label: t('permissions.fields.permissions') });
  const isImplied = (name: string) =>
    chosen.some(
      (grant) => grant !== name && grant.endsWith('*') && name.startsWith(grant.slice(0, -1)),
    );
  const toggle = (name: string, isOn: boolean) =>
    set(isOn ? [...chosen, name] : chosen.filter((grant) => grant !== name));
  const labelOf = (name: string, module: string) => {
    if (name === '*') return t('permissions.everything');
    if (name.endsWith('*')) return t('permissions.allOf', { module });
    return name;
  };
  return (
    <div className="grid gap-3">
      {catalog.map(({ module, grants }) => (
        <fieldset
          key={module}
          className="grid min-w-0 gap-x-4 rounded-control border px-3 pb-2 sm:grid-cols-2"
        >
          <legend className="px-1 font-medium">
            {module || t('permissions.fields.permissions')}
          </legend>
          {grants.map(({ name, isHeld }) => (
            <label
              key={name}
              className="flex items-center gap-2.5 py-1.5 wrap-anywhere has-disabled:text-muted"
            >
              <input
                type="checkbox"
                className="size-4 shrink-0 accent-primary"
                checked={chosen.includes(name) || isImplied(name)}
                disabled={!isHeld || isImplied(name)}
                onChange={({ target }) => toggle(name, target.checked)}
              />
              {labelOf(name, module)}
            </label>
          ))}
        </fieldset>
      ))}
      {error && (
        <p role="alert" className="text-danger">
          {error}
        </p>
      )}
    </div>
  );
}
