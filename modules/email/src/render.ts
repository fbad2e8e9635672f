import type { Wording } from './contracts.ts';

export interface Rendered {
  readonly subject: string;
  readonly html: string;
  readonly text: string;
}

// Admins edit templates, so these get no files, no prototypes, and limited time and memory.
const LIMITS = {
  templates: {},
  ownPropertyOnly: true,
  strictFilters: true,
  parseLimit: 100_000,
  renderLimit: 500,
  memoryLimit: 5_000_000,
};

const load = async () => {
  const [{ Liquid }, { compile }] = await Promise.all([import('liquidjs'), import('html-to-text')]);
  return {
    plain: new Liquid(LIMITS),
    escaping: new Liquid({ ...LIMITS, outputEscape: 'escape' }),
    toText: compile({ wordwrap: false }),
  };
};
let engines: ReturnType<typeof load> | undefined;

export async function render({ subject, body }: Wording, data: object): Promise<Rendered> {
  engines ??= load();
  const { plain, escaping, toText } = await engines;
  const html: string = await escaping.parseAndRender(body, data);
  const line: string = await plain.parseAndRender(subject, data);
  return { subject: line.replace(/\s+/g, ' ').trim(), html, text: toText(html) };
}
