import { camelCase, kebabCase, pascalCase, sentenceCase } from 'change-case';
import pluralize from 'pluralize';
import type { Field } from './fields.ts';

export const MIXINS = ['Audited', 'SoftDeletes', 'MultiTenant', 'Versioned'] as const;
export type MixinName = (typeof MIXINS)[number];

/** A table of the same module, which gets a foreign key, or another module's list, which gets none. */
export interface ReferenceTarget {
  readonly table?: string;
  readonly api: string;
}

/** All that the templates need to know, with every name already spelt. */
export interface Entity extends ReturnType<typeof spell> {
  readonly fields: readonly Field[];
  readonly references: ReadonlyMap<string, ReferenceTarget>;
  readonly mixins: readonly MixinName[];
  readonly hasPages: boolean;
}

// Names that the generated files import or that JavaScript keeps for itself.
const TAKEN_TYPES =
  /^(Events|Repository|Paged|ListQuery|Audited|SoftDeletes|MultiTenant|Versioned|NotFoundError|Record|Partial)$/;
const TAKEN_VARIABLES =
  /^(arguments|await|body|break|can|case|catch|class|const|constructor|continue|ctx|debugger|default|delete|do|else|enum|errors|escape|eval|export|extends|false|finally|for|form|function|if|implements|import|in|input|instanceof|interface|key|layout|let|new|null|others|package|params|private|protected|public|query|ref|children|return|shell|static|super|switch|t|this|throw|true|try|typeof|undefined|user|uses|var|void|while|with|yield|id|browse|create|edit|store|update|destroy|view|action|back|redirect|paged|endpoint|events)$/;

export function wordsOf(name: string, kind: string): string {
  const words = kebabCase(name);
  if (/^[a-z][a-z0-9-]{1,39}$/.test(words) && !/[^\w -]/.test(name.trim())) return words;
  throw new Error(
    `"${name}" cannot name ${kind}. Use 2 to 40 ASCII letters and digits, with a letter first.`,
  );
}

export function pluralOf(words: string): string {
  return words.replace(/[a-z]+$/, (last) => pluralize.plural(last));
}

export function singularOf(words: string): string {
  return words.replace(/[a-z]+$/, (last) => pluralize.singular(last));
}

/** The module's first entity has its plain names. A later one adds its own to each. */
export function spell(
  module: string,
  name: string,
  isFirst: boolean,
  prefixes = { api: `/api/${module}`, view: `/${module}` },
) {
  const [one, many] = [singularOf(name), pluralOf(name)];
  const options = { mergeAmbiguousCharacters: true };
  const [One, Many] = [pascalCase(one, options), pascalCase(many, options)];
  const isFreeType = (type: string) => !TAKEN_TYPES.test(type) && !(type in globalThis);
  const variable = (words: string, fallback: string) =>
    TAKEN_VARIABLES.test(camelCase(words, options)) ? fallback : camelCase(words, options);
  const below = isFirst ? '' : `/${many}`;
  return {
    module,
    isFirst,
    file: one,
    files: many,
    table: one.replaceAll('-', '_'),
    One,
    Many: Many === One ? `${Many}List` : Many,
    Model: isFreeType(One) ? One : `${One}Model`,
    Contract: isFreeType(Many) && Many !== One ? Many : `${Many}Contract`,
    one: variable(one, 'item'),
    many: one === many ? 'entries' : variable(many, 'entries'),
    words: sentenceCase(one).toLowerCase(),
    title: sentenceCase(many),
    /** Below the module's prefixes. */
    below,
    api: prefixes.api + below,
    path: prefixes.view + below,
    keys: isFirst ? module : `${module}.${camelCase(many, options)}`,
    contractsFile: isFirst ? 'contracts.ts' : `${one}-contracts.ts`,
    action: (verb: string) => (isFirst ? verb : verb + Many),
  };
}

export function parseMixins(list: string | undefined): MixinName[] {
  if (list === undefined) return [...MIXINS];
  const known: Record<string, MixinName> = {
    audit: 'Audited',
    softdelete: 'SoftDeletes',
    tenant: 'MultiTenant',
    multitenant: 'MultiTenant',
    version: 'Versioned',
  };
  const chosen = list
    .split(',')
    .map((name) => name.toLowerCase().replace(/[^a-z]/g, ''))
    .filter((name) => name && name !== 'none')
    .map((name) => {
      const mixin = Object.entries(known).find(
        ([stem]) => name === stem || name === `${stem}s` || name === `${stem}ed`,
      )?.[1];
      if (mixin) return mixin;
      throw new Error(
        `"${name}" is no mixin. Choose from audit, soft-delete, tenant and version, or write none.`,
      );
    });
  return MIXINS.filter((mixin) => chosen.includes(mixin));
}
