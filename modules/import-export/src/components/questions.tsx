import { Card, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { ImportOptions } from '../contracts.ts';
import type { Status } from './status.ts';

interface QuestionsProps {
  questions: Status['questions'];
  onAnswer(options: ImportOptions): void;
}

export function Questions({ questions, onAnswer }: QuestionsProps): ReactNode {
  const t = useT();
  if (questions.length === 0) return null;
  return (
    <Card title={t('import-export.questions.title')}>
      {questions.map(({ text, choices }) => (
        <fieldset key={text} className="min-w-0">
          <legend className="mb-2 font-medium wrap-anywhere">{text}</legend>
          <div className="flex flex-wrap gap-2">
            {choices.map(({ label, options }) => (
              <button
                key={label}
                type="button"
                onClick={() => onAnswer(options)}
                className="min-h-9 rounded-control border border-control px-3.5 py-1.5 text-start wrap-anywhere hover:bg-subtle"
              >
                {label}
              </button>
            ))}
          </div>
        </fieldset>
      ))}
    </Card>
  );
}
