import { camelCase, kebabCase, pascalCase, sentenceCase } from 'change-case';
import pluralize from 'pluralize';
import type { Field } from './fields.ts';

export const MIXINS = ['Audited', 'SoftDeletes', 'MultiTenant', 'Versioned'] as const;
export type MixinName = (typeof MIXINS)[number];

/** A table of the same module, which gets a foreign key, or another module's list, which gets none. */
export interface ReferenceTarget {
  readonly table?: string;
  readonly apiPath: string;
}

/** An entity as the user described it, with all the names derived from its own. */
export interface Entity extends EntityNames {
  readonly fields: readonly Field[];
  readonly references: ReadonlyMap<string, ReferenceTarget>;
  readonly mixins: readonly MixinName[];
  readonly hasPages: boolean;
}

// Names that the generated files import or that JavaScript reserves.
const TAKEN_TYPES =
  /^(Events|Repository|Paged|ListQuery|Audited|SoftDeletes|MultiTenant|Versioned|NotFoundError|Record|Partial)$/;
const TAKEN_VARIABLES =
  /^(arguments|await|body|break|can|case|catch|class|const|constructor|continue|ctx|debugger|default|delete|do|else|enum|errors|escape|eval|export|extends|false|finally|for|form|function|if|implements|import|in|input|instanceof|interface|key|layout|let|new|null|others|package|params|private|protected|public|query|ref|children|return|shell|static|super|switch|t|this|throw|true|try|typeof|undefined|user|uses|var|void|while|with|yield|id|browse|create|edit|store|update|destroy|view|action|back|redirect|paged|endpoint|events)$/;

/** Validates a name that the user typed, and returns it in kebab-case. */
export function parseName(name: string, kind: string): string {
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

export type EntityNames = ReturnType<typeof entityNames>;

/**
 * A module's first entity uses the module's own paths, permissions and file names. A later one adds
 * its name to each. The examples are for a later entity `line-item` in the module `invoices`.
 */
export function entityNames(
  module: string,
  name: string,
  {
    isFirst,
    prefixes = { api: `/api/${module}`, view: `/${module}` },
  }: { isFirst: boolean; prefixes?: { api: string; view: string } },
) {
  const one = singularOf(name);
  const many = pluralOf(name);
  const options = { mergeAmbiguousCharacters: true };
  const One = pascalCase(one, options);
  const Many = pascalCase(many, options);
  const isFreeType = (type: string) => !TAKEN_TYPES.test(type) && !(type in globalThis);
  const variable = (words: string, fallback: string) =>
    TAKEN_VARIABLES.test(camelCase(words, options)) ? fallback : camelCase(words, options);
  const action = (verb: string) => (isFirst ? verb : verb + Many);
  const subpath = isFirst ? '' : `/${many}`;
  return {
    module,
    isFirst,
    file: one, // line-item
    files: many, // line-items
    filePrefix: isFirst ? '' : `${one}-`, // line-item-
    table: one.replaceAll('-', '_'), // line_item
    One, // LineItem
    Many: Many === One ? `${Many}List` : Many, // LineItems
    Model: isFreeType(One) ? One : `${One}Model`, // LineItem
    Contract: isFreeType(Many) && Many !== One ? Many : `${Many}Contract`, // LineItems
    one: variable(one, 'item'), // lineItem
    many: one === many ? 'entries' : variable(many, 'entries'), // lineItems
    words: sentenceCase(one).toLowerCase(), // line item
    title: sentenceCase(many), // Line items
    subpath, // /line-items
    apiPath: prefixes.api + subpath, // /api/invoices/line-items
    viewPath: prefixes.view + subpath, // /invoices/line-items
    keyPrefix: isFirst ? module : `${module}.${camelCase(many, options)}`, // invoices.lineItems
    actions: {
      view: action('view'), // viewLineItems
      create: action('create'),
      edit: action('edit'),
      delete: action('delete'),
    },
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
        `"${name}" is not a mixin. Choose from audit, soft-delete, tenant and version, or write none.`,
      );
    });
  return MIXINS.filter((mixin) => chosen.includes(mixin));
}
