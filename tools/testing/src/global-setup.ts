import { startScratchPostgres } from '@mortise/db/tooling';

/** Starts one PostgreSQL for the whole run, unless the environment names a server. */
export default async function setup(): Promise<(() => Promise<void>) | undefined> {
  if (process.env.MORTISE_TEST_DATABASE_URL) return undefined;
  const server = await startScratchPostgres();
  process.env.MORTISE_TEST_DATABASE_URL = server.superuserUrl;
  return server.stop;
}
