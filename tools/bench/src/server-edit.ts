import { setTimeout as sleep } from 'node:timers/promises';
import { startEmbeddedPostgres } from '@mortise/db/tooling';
import { TestHost } from '@mortise/testing/playwright';
import { median, report, timed } from './report.ts';
import { openSession } from './session.ts';
import type { WorkspaceCopy } from './workspace-copy.ts';

const ROUNDS = 9;
/** The time that a developer takes for the next edit, in which the spare host warms up. */
const PAUSE_MS = 3000;
const FILE = 'modules/orders/src/endpoints/round.ts';

const endpointOf = (round: number) => `
  import { endpoint } from '@mortise/core';
  import { z } from 'zod';
  import { can } from '../contracts.ts';
  export const round = endpoint({
    route: 'GET /edit/round', permission: can.view, returns: z.int(), handle: () => ${round},
  });`;

/** From saving a handler to its new response, against stopping and starting a plain host, in turn. */
export async function measureServerEdit(copy: WorkspaceCopy): Promise<object> {
  copy.write(FILE, endpointOf(0));
  await using cleanUp = new AsyncDisposableStack();
  const served = new TestHost(['tools/cli/src/main.ts', 'serve'], copy.environment, copy.root);
  cleanUp.defer(() => served.remove());
  const plain = new TestHost(['apps/host/src/main.ts'], copy.environment, copy.root);
  cleanUp.defer(() => plain.remove());
  // Started here, so that it stays up while the plain host restarts.
  const database = await startEmbeddedPostgres(plain.environment.MORTISE_DATA_DIR ?? '');
  cleanUp.defer(() => plain.stop().then(database.stop));
  const untilServed = await start(served);
  const untilPlain = await start(plain);

  const edits: number[] = [];
  const restarts: number[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    await sleep(PAUSE_MS);
    copy.write(FILE, endpointOf(round));
    edits.push(await timed(() => untilServed(round)));
    await sleep(PAUSE_MS);
    restarts.push(
      await timed(async () => {
        await plain.stop();
        await plain.start();
        await untilPlain(round);
      }),
    );
  }

  const serverEditMs = median(edits);
  const restartMs = median(restarts);
  report('Server edit to response', serverEditMs, 'ms');
  report('Plain restart', restartMs, 'ms');
  report('Ratio', serverEditMs / restartMs, '×', { atMost: 0.5 });
  return { serverEditMs, restartMs };
}

/** Returns a function that waits until the host responds with a round's number. */
async function start(host: TestHost): Promise<(round: number) => Promise<void>> {
  await host.start();
  const headers = await openSession(host.url);
  const current = async () => {
    const response = await fetch(`${host.url}/api/orders/edit/round`, { headers });
    if (!response.ok) throw new Error(`The host responded with ${await response.text()}`);
    return response.json();
  };
  return async (round) => {
    while ((await current()) !== round) await sleep(20);
  };
}
