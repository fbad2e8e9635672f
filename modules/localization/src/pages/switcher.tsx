import { ActionButton, Card, PageHeader, useShell, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

const nameOf = (language: string): string =>
  new Intl.DisplayNames(language, { type: 'language' }).of(language) ?? language;

export default function Switcher(): ReactNode {
  const t = useT();
  const { language: current, languages } = useShell();
  return (
    <>
      <PageHeader
        title={t('localization.title')}
        description={t('localization.current', { name: nameOf(current) })}
      />
      <Card>
        <div className="flex flex-wrap gap-2">
          {languages.map((language) => (
            <span key={language} lang={language}>
              <ActionButton
                label={nameOf(language)}
                primary={language === current}
                method="post"
                href="/language"
                data={{ language }}
              />
            </span>
          ))}
          <ActionButton
            label={t('localization.followBrowser')}
            method="post"
            href="/language"
            data={{ language: null }}
          />
        </div>
      </Card>
    </>
  );
}
