import { savepoint, withTenant } from '@mortise/db';
import { currentSignal } from '@mortise/db/tooling';
import type { Container } from '../../kernel/injection/container.ts';
import { every } from '../../kernel/injection/contract.ts';
import { PLATFORM } from '../access/level.ts';
import { Jobs } from '../jobs/jobs.ts';
import type { Events, EventType, Subscriber } from './event.ts';
import { Observer } from './observer.ts';

export class EventBus implements Events {
  readonly #container: Container;
  readonly #subscribers: Map<string, Subscriber[]>;

  constructor(container: Container, subscribers: readonly Subscriber[]) {
    this.#container = container;
    this.#subscribers = Map.groupBy(subscribers, ({ event }) => event.name);
  }

  async publish<Payload>(event: EventType<Payload>, given: Payload): Promise<void> {
    const payload = event.schema.parse(given);
    const container = this.#container;
    for (const observer of container.get(every(Observer))) {
      const notify = () => observer.onEvent?.(event.name, payload);
      await (event.level === 'platform' ? withTenant(PLATFORM, notify) : notify());
    }

    const failures: unknown[] = [];
    for (const { uses, handle, durable } of this.#subscribers.get(event.name) ?? []) {
      if (durable) {
        await container.get(Jobs).enqueue(durable, payload);
        continue;
      }
      try {
        const signal = currentSignal() ?? new AbortController().signal;
        await savepoint(() => handle(payload, container.resolve(uses), { signal }));
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) {
      throw new AggregateError(
        failures,
        `${failures.length} of the subscribers to ${event.name} failed.`,
      );
    }
  }
}
