import { savepoint, withTenant } from '@mortise/db';
import type { Runtime } from '../../app/runtime.ts';
import { every } from '../../kernel/injection/contract.ts';
import { PLATFORM } from '../access/level.ts';
import { Jobs } from '../jobs/job.ts';
import type { Events, EventType, Subscriber } from './event.ts';
import { Observer } from './observer.ts';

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
    const { container } = this.#runtime;
    const failures: unknown[] = [];
    for (const observer of container.get(every(Observer))) {
      const tell = () => observer.onEvent?.(event.name, payload);
      await (event.level === 'platform' ? withTenant(PLATFORM, tell) : tell());
    }
    for (const { uses, handle, durable } of this.#subscribers.get(event.name) ?? []) {
      if (durable) await container.get(Jobs).enqueue(durable, payload);
      else
        await savepoint(() => handle(payload, container.resolve(uses))).catch((error) =>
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
