/** How the values of a column get from one type to another. */
export interface Conversion {
  /** The SQL for the new value, with `$` for the old. Without it, PostgreSQL need not rewrite. */
  readonly using?: string;
  /** Whether every possible value is converted without loss. */
  readonly isLossless: boolean;
}

interface SqlType {
  readonly family: string;
  /** Characters of text, or digits before the point of a number, or of a time's fraction. */
  readonly size: number;
  /** Digits after the point. */
  readonly scale: number;
}

const INTEGER_DIGITS: Record<string, number> = { integer: 10, bigint: 19 };
const TEXT_LENGTHS: Record<string, number> = { boolean: 5, date: 10, uuid: 36 };

/** Both types are as PostgreSQL's `format_type` writes them. */
export function conversionOf(fromType: string, toType: string): Conversion {
  const from = parse(fromType);
  const to = parse(toType);
  // An explicit cast would truncate long text, whereas the implicit one refuses it.
  if (to.family === 'text') return { isLossless: to.size >= lengthAsText(from) };
  if (from.family === to.family) {
    // Only some numbers with an integer's count of digits fit into it.
    const size = toType in INTEGER_DIGITS ? to.size - 1 : to.size;
    return { isLossless: fromType === toType || (size >= from.size && to.scale >= from.scale) };
  }
  switch (`${from.family} to ${to.family}`) {
    case 'boolean to number':
      return { using: '$::integer', isLossless: to.size >= 1 };
    case 'number to boolean':
      return { using: '$ <> 0', isLossless: false };
    case 'date to timestamp':
      return { using: `$::timestamp at time zone 'UTC'`, isLossless: true };
    case 'timestamp to date':
      return { using: `($ at time zone 'UTC')::date`, isLossless: false };
  }
  if (from.family === 'text') return { using: `$::${toType}`, isLossless: false };
  if (to.family === 'jsonb') return { using: 'to_jsonb($)', isLossless: true };
  if (from.family === 'jsonb') return { using: `($ #>> '{}')::${toType}`, isLossless: false };
  return { using: `$::text::${toType}`, isLossless: false };
}

/** How many characters a value can have. A column of a fixed width counts as none. */
export function lengthOf(type: string): number {
  const { family, size } = parse(type);
  if (family === 'jsonb') return Number.POSITIVE_INFINITY;
  return family === 'text' ? size : 0;
}

function parse(type: string): SqlType {
  const [size = Number.POSITIVE_INFINITY, scale = 0] = (type.match(/\d+/g) ?? []).map(Number);
  const base = type.replace(/\(.*\)/, '');
  if (base === 'text' || base === 'character varying') return { family: 'text', size, scale };
  if (base in INTEGER_DIGITS) return { family: 'number', size: INTEGER_DIGITS[base] ?? 0, scale };
  if (base === 'timestamp with time zone') return { family: 'timestamp', size, scale };
  if (base !== 'numeric') return { family: base, size, scale };
  return { family: 'number', size: size - scale, scale: Number.isFinite(size) ? scale : size };
}

function lengthAsText({ family, size, scale }: SqlType): number {
  if (family === 'text') return size;
  // With a sign, and a point with a zero before it.
  if (family === 'number') return 1 + Math.max(size, 1) + (scale > 0 ? 1 + scale : 0);
  return TEXT_LENGTHS[family] ?? Number.POSITIVE_INFINITY;
}
