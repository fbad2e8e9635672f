import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SetupError } from '../../kernel/errors/setup-error.ts';
import { decodeText } from '../../kernel/text/decode-text.ts';
import type { MailTemplate } from '../../services/mail/mail-template.ts';
import { FALLBACK_LANGUAGE, languageOf } from '../../services/translations/catalog.ts';
import { sourceFiles } from './conventions.ts';
import type { LoadedModule } from './load-module.ts';

/** Reads `mail/<name>.<language>.liquid`: a line `Subject: …`, and then HTML. */
export function readMailTemplates({
  name: module,
  definition,
  directory = '',
}: LoadedModule): MailTemplate[] {
  const folder = join(directory, 'mail');
  return Object.entries(definition.mails ?? {}).map(([name, description]) => {
    const files = sourceFiles(folder, /\.liquid$/).filter((file) => file.startsWith(`${name}.`));
    const languages = new Map(
      files.map((file) => [
        languageOf(file.split('.').at(-2) ?? '') ?? '',
        readTemplate(join(folder, file)),
      ]),
    );
    if (!languages.has(FALLBACK_LANGUAGE))
      throw new SetupError(`${join(folder, name)}.en.liquid is missing.`);
    return { ...description, name: `${module}/${name}`, languages };
  });
}

function readTemplate(file: string): { subject: string; body: string } {
  try {
    const [, subject, body = ''] =
      /^\s*subject *:([^\n]+)(.*)$/is.exec(
        decodeText(readFileSync(file)).replace(/\r\n?/g, '\n'),
      ) ?? [];
    if (!subject) throw new Error('It has to start with a line "Subject: …".');
    return { subject: subject.trim(), body: body.trim() };
  } catch (error) {
    throw new SetupError(`${file}: ${(error as Error).message}`);
  }
}
