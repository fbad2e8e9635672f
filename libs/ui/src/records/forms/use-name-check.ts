import { useMemo, useState } from 'react';
import type { FormState } from './form-context.ts';

// The host adds this script only with `MORTISE_DEV`.
const IS_DEVELOPMENT = !!document.querySelector('script[src$="/_dev/client.js"]');

/** In development, collects a warning for each field whose input the action would drop. */
export function useNameCheck(
  method: string,
  action: string,
): Pick<FormState, 'checkName'> & { warnings: readonly string[] } {
  const [warnings, setWarnings] = useState<readonly string[]>([]);
  const checkName = useMemo(() => {
    if (!IS_DEVELOPMENT) return undefined;
    const checker = import('./name-checker.ts').then(({ nameChecker }) =>
      nameChecker(method, action),
    );
    const warn = (warning: string | undefined) => {
      if (warning) setWarnings((others) => [...new Set([...others, warning])]);
    };
    return (name: string) => void checker.then((check) => check(name)).then(warn);
  }, [method, action]);
  return { checkName, warnings };
}
