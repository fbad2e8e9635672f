import { savepoint } from '@mortise/db';
import type { Runtime } from '../app/runtime.ts';
import type { Events, EventType, Subscriber } from './event.ts';

export class EventBus implements Events {
  readonly #runtime: Runtime;
  readonly #subscribers: Map<string, Subscriber[]>;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    const all = runtime.modules.flatMap(({ definition }) => definition.subscribers ?? []);
    this.#subscribers = Map.groupBy(all, ({ event }) => event.name);
  }

  async publish<Payload>(event: EventType<Payload>, given: Payload): Promise<void> {
    const payload = event.schema.parse(given);
    this.#runtime.onEvent?.({ name: event.name, payload });
    const failures: unknown[] = [];
    for (const { uses, handle } of this.#subscribers.get(event.name) ?? []) {
      await savepoint(() => handle(payload, this.#runtime.container.resolve(uses))).catch((error) =>
        failures.push(error),
      );
    }
    if (failures.length > 0) {
      throw new AggregateError(
        failures,
        `${failures.length} of the subscribers to ${event.name} failed.`,
      );
    }
  }
}
