import { registerHooks } from 'node:module';
import { onTestFinished } from 'vitest';

/** Until the test ends, the package resolves as it would if it were not installed. */
export function hidePackage(name: string): void {
  const hooks = registerHooks({
    resolve: (specifier, context, next) =>
      next(specifier === name ? `${name}-is-not-installed` : specifier, context),
  });
  onTestFinished(() => hooks.deregister());
}
