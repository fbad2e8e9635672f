import { Access, Jobs, Lists, Logger, Settings, Translator } from '@mortise/core';
import { defineJob } from '@mortise/core/contracts';
import { z } from 'zod';

export const uses = {
  access: Access,
  jobs: Jobs,
  lists: Lists,
  logger: Logger,
  settings: Settings,
  translator: Translator,
};

export interface Services {
  readonly access: Access;
  readonly jobs: Jobs;
  readonly lists: Lists;
  readonly logger: Logger;
  readonly settings: Settings;
  readonly translator: Translator;
}

/** Reads an import's file, or imports its next rows. */
export const Step = defineJob('import-export.step', z.object({ id: z.string() }));

export async function queueStep({ jobs }: Services, id: string): Promise<void> {
  await jobs.enqueue(Step, { id }, { detached: true });
}
