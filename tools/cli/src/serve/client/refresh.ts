import runtime from 'react-refresh/runtime';
import type { FileHooks, Status } from '../protocol.ts';

interface Renderer {
  setRefreshHandler?(resolveFamily: () => undefined): void;
}

interface ReactContext {
  readonly _currentValue?: unknown;
}

/** The URL of each file that the page has evaluated, by its id. Importers come after their imports. */
const evaluated = new Map<string, string>();
const contexts = new Map<string, object>();

/** Call it before React loads. */
export function installRefresh(): void {
  runtime.injectIntoGlobalHook(window);
  const hook: { inject(renderer: Renderer): number } = Reflect.get(
    window,
    '__REACT_DEVTOOLS_GLOBAL_HOOK__',
  );
  const inject = hook.inject.bind(hook);
  hook.inject = (renderer) => {
    // React remembers the error boundaries to retry only once it has a handler.
    renderer.setRefreshHandler?.(() => undefined);
    return inject(renderer);
  };
  Object.assign(globalThis, { __mortiseRefresh: hooksFor });
}

/** Evaluates the new version of each file that the page has loaded, which refreshes its components. */
export async function importChanged(chunks: Status['chunks']): Promise<void> {
  // Importers first, so that a component and its children change in one render.
  for (const id of [...evaluated.keys()].reverse()) {
    const url = evaluated.get(id) ?? '';
    const path = chunks[id];
    if (path && !url.endsWith(path))
      await import(/* @vite-ignore */ url.slice(0, url.indexOf('/_content/')) + path);
  }
}

/** Renders again what has failed. React does so with any refresh, so this one swaps a placeholder. */
export function retryErrorBoundaries(): void {
  runtime.register(() => null, 'retry');
  runtime.register(() => null, 'retry');
  runtime.performReactRefresh();
}

export function hasLoadedCodeOf(module: string): boolean {
  return [...evaluated.keys()].some((id) => id.startsWith(`${module}:`));
}

function hooksFor(id: string, url: string): FileHooks {
  const locals: [type: unknown, name: string][] = [];
  return {
    register: (type, name) => locals.push([type, name]),
    signature: runtime.createSignatureFunctionForTransform,
    context: (name, created) => keepContext(`${id} ${name}`, created),
    done(exports, hasState) {
      // The state of the components that are kept may depend on variables that are now reset.
      if (hasState && evaluated.has(id)) location.reload();
      evaluated.delete(id);
      evaluated.set(id, url);
      // The first id of a type counts. By its export, a page stays the same when it is renamed.
      for (const [name, type] of Object.entries(exports)) {
        if (name === 'default' || runtime.isLikelyComponentType(type))
          runtime.register(type, `${id} export ${name}`);
      }
      for (const [type, name] of locals) runtime.register(type, `${id} ${name}`);
      // Before whoever has imported the file can render it, which may also be Inertia.
      queueMicrotask(runtime.performReactRefresh);
    },
  };
}

/** A provider of a new context would mount its children anew. Only the default value is taken over. */
function keepContext(key: string, created: ReactContext): object {
  const kept = contexts.get(key) ?? created;
  contexts.set(key, kept);
  if (kept === created || !('_currentValue' in created)) return created;
  return Object.assign(kept, { _currentValue: created._currentValue });
}
