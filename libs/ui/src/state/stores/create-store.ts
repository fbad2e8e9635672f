import { useSyncExternalStore } from 'react';

interface Store<State> {
  update(change: (state: State) => State): void;
  use(): State;
}

/** State that plain functions change and one component renders. */
export function createStore<State>(initial: State): Store<State> {
  let state = initial;
  const listeners = new Set<() => void>();
  const subscribe = (listener: () => void) => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  };
  return {
    update(change) {
      state = change(state);
      for (const listener of listeners) listener();
    },
    use: () => useSyncExternalStore(subscribe, () => state),
  };
}
