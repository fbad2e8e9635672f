import type { IncomingMessage, ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { z } from 'zod';
import type { ErrorReports } from './error-reports.ts';

const MAX_BYTES = 200_000;
const Question = z.union([
  z.object({ requestId: z.string() }),
  z.object({ message: z.string(), stack: z.string() }),
]);

/** `POST /_dev/report`: the report for a request that has failed, or for an error in the page. */
export async function sendReport(
  reports: ErrorReports,
  incoming: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const isSmall = Number(incoming.headers['content-length']) <= MAX_BYTES;
  const { data } = Question.safeParse(isSmall && (await json(incoming).catch(() => undefined)));
  if (!data) {
    response.writeHead(400).end('Send { requestId } or { message, stack } as JSON, up to 200 kB.');
    return;
  }
  const report = 'requestId' in data ? reports.ofRequest(data.requestId) : reports.ofPage(data);
  response
    .writeHead(200, { 'Content-Type': 'application/json', 'X-Content-Type-Options': 'nosniff' })
    .end(JSON.stringify(report ?? null));
}
