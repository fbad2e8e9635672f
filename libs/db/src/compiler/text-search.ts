import type { TextSupport } from '../driver/text-support.ts';

/** The accents of Latin, Greek and Cyrillic, and the vowel marks of Hebrew and Arabic. */
const MARKS = '[\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u05b0-\u05bd\u064b-\u065f]';
/** Unicode does not decompose these, though people search for them as the plain letter. */
const VARIANTS = { ø: 'o', ł: 'l', đ: 'd', ð: 'd', ħ: 'h', ı: 'i', ς: 'σ' };
const LIGATURES = { ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th' };
// Spelled out, since what a class such as `[:alnum:]` holds depends on the server.
const ASCII_SEPARATORS = String.raw`\x01-\x2f\x3a-\x40\x5b-\x60\x7b-\x7f`;
const OTHER_SEPARATORS = String.raw`\u0080-\u00bf\u2000-\u206f\u3000-\u303f`;

/**
 * SQL for "the column `:column:` contains `:text`", in any letter case, Unicode normal form and
 * accents. It needs no extension, which the app's role may be unable to install.
 */
export function containsSql(support: TextSupport): string {
  const wanted = folded('cast(:text as text)', support);
  return `strpos(${folded('cast(:column: as text)', support)}, (select ${wanted})) > 0`;
}

/**
 * SQL for the words of a text, folded as `containsSql` does, with a space between them. Migrations
 * have stored it in word indexes, so it has to stay as it is.
 */
export function wordsSql(text: string, support: TextSupport): string {
  return spaced(folded(text, support), support);
}

/** SQL for "each word of `:words` begins a word of `text`". `:words` is an array of folded words. */
export function hasWordsSql(text: string, support: TextSupport): string {
  const patterns = (start: string) =>
    `array(select '${start}' || word || '%' from unnest(cast(:words as text[])) as word)`;
  // The first test is implied by the second, and spares most rows the regular expression.
  return `(select case when folded like all(${patterns('%')})
      then ' ' || ${spaced('folded', support)} like all(${patterns('% ')}) else false end
    from (select ${folded('whole', support)} collate "C" as folded
      from (select ${text} as whole offset 0) as "~text" offset 0) as "~folded")`;
}

function spaced(text: string, { isUnicode }: TextSupport): string {
  const separators = `[${ASCII_SEPARATORS}${isUnicode ? OTHER_SEPARATORS : ''}]+`;
  return `regexp_replace(${text} collate "C", '${separators}', ' ', 'g')`;
}

function folded(text: string, { collation, isUnicode }: TextSupport): string {
  const lower = (inner: string) =>
    collation ? `lower(${inner} collate ${collation})` : `lower(${inner})`;
  if (!isUnicode) return lower(text);

  const bare = `regexp_replace(${lower(`normalize(${text}, nfkd)`)} collate "C", '${MARKS}', '', 'g')`;
  const from = Object.keys(VARIANTS).join('');
  const to = Object.values(VARIANTS).join('');
  const spelledOut = Object.entries(LIGATURES).reduce(
    (inner, [ligature, letters]) => `replace(${inner}, '${ligature}', '${letters}')`,
    `translate(${bare}, '${from}', '${to}')`,
  );
  // Most text is ASCII, for which all this is needless. Composing again keeps syllables whole.
  return `case when octet_length(${text}) = length(${text}) then lower(${text} collate "C")
    else normalize(${spelledOut}, nfc) end`;
}
