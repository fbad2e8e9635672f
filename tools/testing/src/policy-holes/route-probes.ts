import { randomUUID } from 'node:crypto';
import type { Route } from '@mortise/core/tooling';
import type { Table } from '@mortise/db/tooling';
import type { TestClient } from '../client.ts';
import type { Row } from '../samples.ts';
import { type Sample, type SampleSet, SEARCH_TEXT, type Secret } from './sample-set.ts';
import { optionsOf, shapeOf, validInput } from './valid-input.ts';

const ID_PARAMETER = /^id$|Id$/;
/** These say nothing about a row. */
const REFUSALS = [403, 404, 429];
const LARGEST_INTEGER = String(2 ** 31 - 1);

export interface RouteProbe {
  readonly route: Route;
  /** The tables of the route's module. */
  readonly tables: readonly Table[];
  /** Signed in with only the route's permission. */
  readonly client: TestClient;
  readonly samples: SampleSet;
  readonly secrets: readonly Secret[];
}

interface Outcome {
  readonly status: number;
  readonly text: string;
}

export async function probeRoute(probe: RouteProbe): Promise<string[]> {
  const { method, path } = probe.route;
  const findings = new Set<string>();
  if (parametersOf(path).some((name) => ID_PARAMETER.test(name))) {
    for await (const finding of probeById(probe)) findings.add(finding);
  } else if (method === 'GET') {
    for await (const finding of probeList(probe)) findings.add(finding);
  }
  return [...findings].map((finding) => `${method} ${path} ${finding}.`);
}

async function* probeList(probe: RouteProbe): AsyncGenerator<string> {
  const searches = 'search' in shapeOf(probe.route.endpoint.query) ? [SEARCH_TEXT] : [];
  for (const path of pathsOf(probe)) {
    for (const search of [undefined, ...searches]) {
      yield* shown(probe.secrets, path, await send(probe, path, {}, search));
    }
  }
}

async function* probeById(probe: RouteProbe): AsyncGenerator<string> {
  const { route, tables, samples, secrets } = probe;
  const ownRows = secrets.filter(
    ({ isRow, sample }) =>
      isRow && tables.some((table) => table.fullName === sample.table.fullName),
  );
  const withHiddenFields = route.method === 'GET' ? secrets.filter(({ isRow }) => !isRow) : [];
  for (const { sample, isRow, description } of [...ownRows, ...withHiddenFields]) {
    const unknownId = sample.table.fitsId(randomUUID()) ? randomUUID() : LARGEST_INTEGER;
    for (const path of pathsOf(probe, sample)) {
      const outcome = await send(probe, path, sample.row);
      const leaks = shown(secrets, path, outcome);
      if (route.method !== 'GET' && (await samples.changed()).includes(sample)) {
        yield `changes ${description}`;
        return;
      }
      yield* leaks;
      if (leaks.length > 0 || !isRow || REFUSALS.includes(outcome.status)) continue;
      // A route that responds alike to an id that no row has, as with a 422, has told nothing.
      const control = await send(probe, path.replaceAll(sample.id, unknownId), sample.row);
      if (control.status !== outcome.status)
        yield `responds with ${outcome.status}, and not 404, to ${description}`;
    }
  }
}

/** What the path itself names may be echoed. */
function shown(secrets: readonly Secret[], path: string, { text }: Outcome): string[] {
  return secrets
    .filter(({ traces }) => traces.some((trace) => text.includes(trace) && !path.includes(trace)))
    .map(({ description }) => `shows ${description}`);
}

/** The route's path with each plausible value of its parameters. */
function pathsOf(probe: RouteProbe, sample?: Sample): string[] {
  let paths = [probe.route.path];
  for (const name of parametersOf(probe.route.path)) {
    const values = valuesOf(probe, name, sample).map(encodeURIComponent);
    paths = paths.flatMap((path) => values.map((value) => path.replace(`:${name}`, value)));
  }
  return paths;
}

function valuesOf({ route, tables, samples }: RouteProbe, name: string, sample?: Sample): string[] {
  // In /:ticketId/comments/:id, a comment gives both.
  if (sample && ID_PARAMETER.test(name)) return [String(sample.row[name] ?? sample.id)];
  const options = optionsOf(shapeOf(route.endpoint.params)[name]);
  if (options.length > 0) return options;
  const stored = samples.all.flatMap(({ row }) => row[name] ?? []).map(String);
  if (stored.length > 0) return stored;
  // As in a picker's /choices/:relation.
  const relations = tables.flatMap((table) => [...table.declaredRelations.keys()]);
  return relations.length > 0 ? [...new Set(relations)] : ['sample'];
}

function parametersOf(path: string): string[] {
  return path.match(/(?<=:)\w+/g) ?? [];
}

async function send(probe: RouteProbe, path: string, row: Row, search?: string): Promise<Outcome> {
  const { route, client, samples } = probe;
  const { method, endpoint } = route;
  const stored = Object.assign({}, ...samples.all.map((sample) => sample.row), row);
  const known: Row = JSON.parse(JSON.stringify(stored));
  const query = { ...(await validInput(endpoint.query, known)), ...(search && { search }) };
  const url = `${path}?${new URLSearchParams(query as Record<string, string>)}`;
  const body = endpoint.body && (await validInput(endpoint.body, known));
  const headers: Record<string, string> = endpoint.kind === 'view' ? { 'X-Inertia': 'true' } : {};
  const responses = [await client.request(method, url, body, headers)];
  const { status, body: page } = responses[0] as (typeof responses)[number];
  if (endpoint.kind === 'view' && page.deferredProps) {
    const partial = {
      'X-Inertia-Partial-Component': String(page.component),
      'X-Inertia-Partial-Data': Object.values(page.deferredProps).flat().join(),
    };
    responses.push(await client.request(method, url, body, { ...headers, ...partial }));
  }
  // A page echoes its URL, and so what the query has sent.
  const bodies = JSON.stringify(responses.map((response) => response.body));
  const echoes = Object.values({ ...query, ...body }).filter((value) => String(value).length > 15);
  return {
    status,
    text: echoes.reduce<string>((rest, echo) => rest.replaceAll(String(echo), ''), bodies),
  };
}
