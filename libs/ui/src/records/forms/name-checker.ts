import { http } from '@inertiajs/react';
import { urlOf } from '../../state/urls/base-path.ts';

type Method = Parameters<ReturnType<typeof http.getClient>['request']>[0]['method'];

/** Returns a function that logs and returns a warning if the action's `body` lacks a name. */
export function nameChecker(
  method: string,
  action: string,
): (name: string) => Promise<string | undefined> {
  let loading: Promise<string[] | undefined> | undefined;
  return async (name) => {
    loading ??= fieldsOf(method, action);
    const fields = await loading;
    if (!fields || fields.includes(name)) return undefined;
    const warning =
      `The field "${name}" is not in the body of ${method.toUpperCase()} ${action}, so its input is not saved. ` +
      `Rename the field, or add it to the action's schema, which has: ${fields.join(', ') || 'no fields'}.`;
    console.warn(warning);
    return warning;
  };
}

/** Undefined if the action takes any name, or does not tell. Precognition runs no handler. */
async function fieldsOf(method: string, action: string): Promise<string[] | undefined> {
  try {
    const { data } = await http.getClient().request({
      method: method as Method,
      url: urlOf(action),
      headers: { Precognition: 'true', 'X-List-Fields': 'true' },
    });
    return JSON.parse(data).fields;
  } catch {
    return undefined;
  }
}
