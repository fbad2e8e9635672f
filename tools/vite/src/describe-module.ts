import { parentPort, workerData } from 'node:worker_threads';
import { describeModule } from '@mortise/core/tooling';

// Runs as a worker, so that each build loads the server code afresh, and leaves nothing of it running.
parentPort?.postMessage(JSON.stringify(await describeModule(workerData)));
