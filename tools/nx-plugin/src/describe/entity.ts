import { schemaOf } from '@mortise/db/tooling';
import { camelCase, kebabCase, pascalCase, sentenceCase } from 'change-case';
import pluralize from 'pluralize';
import type { Field } from './fields.ts';
import type { Target } from './targets.ts';

export const MIXINS = ['Audited', 'SoftDeletes', 'MultiTenant', 'Versioned'] as const;
export type MixinName = (typeof MIXINS)[number];

/** A field with its target looked up, if it is a relation. */
export interface EntityField extends Field {
  readonly target?: Target;
}

/** An entity as the user described it, with all the names derived from its own. */
export interface Entity extends EntityNames {
  readonly fields: readonly EntityField[];
  readonly mixins: readonly MixinName[];
  /** Whether it has a list, a detail page and forms of its own. */
  readonly hasPages: boolean;
  /** The column that holds the id of a row's owner. */
  readonly owner?: string;
  readonly parent?: Parent;
}

/** The entity of the same module that a child belongs to and is deleted with. */
export interface Parent {
  readonly field: EntityField;
  readonly names: EntityNames;
  readonly hasPolicy: boolean;
  /** Whether the child is edited on the parent's detail page. */
  readonly showsChild: boolean;
}

// Names that the generated files import or that JavaScript reserves.
const TAKEN_TYPES =
  /^(Events|Repository|Paged|ListQuery|ListRequest|Audited|SoftDeletes|MultiTenant|Versioned|NotFoundError|Record|Partial|Member|Reference|Allowed|ChoiceQuery|CursorPage|Access)$/;
const TAKEN_VARIABLES =
  /^(arguments|await|body|break|can|case|catch|class|const|constructor|continue|ctx|debugger|default|delete|do|else|enum|errors|escape|eval|export|extends|false|finally|for|form|function|if|implements|import|in|input|instanceof|interface|key|layout|let|new|null|others|package|params|private|protected|public|query|ref|children|return|shell|static|super|switch|t|this|throw|true|try|typeof|undefined|user|uses|var|void|while|with|yield|id|browse|create|edit|store|update|destroy|view|action|back|redirect|paged|endpoint|events|show|access|format|tabs|flash|z)$/;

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

/** The paths below which a module serves its API and its pages. */
export interface Prefixes {
  readonly api: string;
  readonly view: string;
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
  }: { isFirst: boolean; prefixes?: Prefixes },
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
    prefixes,
    file: one, // line-item
    files: many, // line-items
    filePrefix: isFirst ? '' : `${one}-`, // line-item-
    table: one.replaceAll('-', '_'), // line_item
    fullName: `${schemaOf(module)}.${one.replaceAll('-', '_')}`, // invoices.line_item
    One, // LineItem
    Many: Many === One ? `${Many}List` : Many, // LineItems
    Model: isFreeType(One) ? One : `${One}Model`, // LineItem
    Contract: isFreeType(Many) && Many !== One ? Many : `${Many}Contract`, // LineItems
    one: variable(one, 'item'), // lineItem
    many: one === many ? 'entries' : variable(many, 'entries'), // lineItems
    list: one === 'define' ? 'entryList' : `${camelCase(one, options)}List`, // lineItemList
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
