import type { z } from 'zod';
import { ValidationError } from '../../kernel/errors/domain-errors.ts';
import type { MessageKey, MessageValues, Translate } from '../../kernel/names/names.ts';

const MAX_ISSUES = 100;

/** The field that an error about the whole body is filed under. */
export const WHOLE_FORM = '_form';

interface Messages {
  readonly t: Translate;
  has(key: string): key is MessageKey;
}

/** Parses what a caller sent. A schema's own message may be a translation key. */
export async function validate(
  schema: z.ZodType,
  value: unknown,
  translations: Messages,
): Promise<unknown> {
  const result = await schema.safeParseAsync(value, {
    error: (issue) => translations.t(...messageOf(issue)),
  });
  if (result.success) return result.data;
  const issues = Map.groupBy(
    result.error.issues.slice(0, MAX_ISSUES),
    ({ path }) => path.join('.') || WHOLE_FORM,
  );
  const translate = (issue: z.core.$ZodIssue) =>
    translations.has(issue.message)
      ? translations.t(issue.message, (issue as z.core.$ZodIssueCustom).params)
      : issue.message;
  throw new ValidationError(
    Object.fromEntries([...issues].map(([field, list]) => [field, list.map(translate)])),
  );
}

function messageOf(issue: z.core.$ZodRawIssue): [MessageKey, MessageValues?] {
  if (issue.input === undefined || issue.input === null || issue.input === '')
    return ['core.validation.required'];
  switch (issue.code) {
    case 'invalid_type':
      return [TYPE_MESSAGES[issue.expected] ?? 'core.validation.invalid'];
    case 'invalid_format':
      return [TYPE_MESSAGES[issue.format] ?? 'core.validation.invalid'];
    case 'invalid_value':
      return ['core.validation.oneOf', { choices: issue.values.join(', ') }];
    case 'unrecognized_keys':
      return ['core.validation.unknownFields', { names: issue.keys.join(', ').slice(0, 200) }];
    case 'too_small':
      return [
        SIZE_MESSAGES[issue.origin]?.min ?? 'core.validation.atLeast',
        { count: Number(issue.minimum) },
      ];
    case 'too_big':
      return [
        SIZE_MESSAGES[issue.origin]?.max ?? 'core.validation.atMost',
        { count: Number(issue.maximum) },
      ];
    default:
      return ['core.validation.invalid'];
  }
}

const TYPE_MESSAGES: Record<string, MessageKey> = {
  string: 'core.validation.text',
  number: 'core.validation.number',
  int: 'core.validation.integer',
  boolean: 'core.validation.boolean',
  date: 'core.validation.date',
  datetime: 'core.validation.date',
  email: 'core.validation.email',
  object: 'core.validation.object',
};

const SIZE_MESSAGES: Record<string, { min: MessageKey; max: MessageKey }> = {
  string: { min: 'core.validation.minLength', max: 'core.validation.maxLength' },
  array: { min: 'core.validation.minItems', max: 'core.validation.maxItems' },
};
