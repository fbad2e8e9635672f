import { sentenceCase } from 'change-case';
import type { Entity } from '../describe/entity.ts';
import type { Field } from '../describe/fields.ts';
import { codeOf, isListed } from './field-code.ts';
import { searchableFields } from './service.ts';

const MAX_COLUMNS = 6;

const up = ({ isFirst }: Entity): string => (isFirst ? '..' : '../..');
const viewsOf = (entity: Entity): string =>
  `${up(entity)}/endpoints/${entity.isFirst ? '' : `${entity.file}-`}views.ts`;
const labelOf = ({ keys }: Entity, { name }: Field): string => `t('${keys}.fields.${name}')`;
const choiceOf = ({ keys }: Entity, { name }: Field, value: string): string =>
  `t(\`${keys}.choices.${name}.\${${value}}\`)`;

export function fieldsFile(entity: Entity): string {
  const element = (field: Field) => {
    const values = `(${JSON.stringify(field.args)} as const)`;
    const extra = {
      enum: ` options={${values}.map((value) => ({ value, label: ${choiceOf(entity, field, 'value')} }))}`,
      reference: ` source="${entity.references.get(field.name)?.api}"`,
    }[field.type as string];
    return `<${codeOf(entity, field).component} name="${field.name}" label={${labelOf(entity, field)}}${extra ?? ''}${field.optional ? ' optional' : ''} />`;
  };
  const elements = entity.fields.map(element).join('\n');
  const components = new Set(entity.fields.map((field) => codeOf(entity, field).component));
  return `import { ${[...components].join(', ')}, useT } from '@mortise/ui';
import type { ReactNode } from 'react';

export function ${entity.One}Fields(): ReactNode {
  const t = useT();
  return (${entity.fields.length > 1 ? `<>\n${elements}\n</>` : elements});
}
`;
}

export function browsePage(entity: Entity): string {
  const { module, many, keys, path, action } = entity;
  const can = (verb: string) => `can('${module}.${action(verb)}')`;
  const listed = entity.fields.filter(isListed).slice(0, MAX_COLUMNS);
  const columns = listed.map((field) => {
    const { format } = codeOf(entity, field);
    const render = `, render: (row) => ${field.optional ? `row.${field.name} && ` : ''}${choiceOf(entity, field, `row.${field.name}`)}`;
    return `{ key: '${field.name}', label: ${labelOf(entity, field)}, sortable: true${format ? `, format: '${format}'` : ''}${field.type === 'enum' ? render : ''} },`;
  });
  return `import type { PageProps } from '@mortise/core/contracts';
import { Button, DataTable, PageHeader, useCan, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import type { browse } from '${viewsOf(entity)}';

export default function Browse({ ${many} }: PageProps<typeof browse>): ReactNode {
  const [t, can] = [useT(), useCan()];
  return (
    <>
      <PageHeader title={t('${keys}.title')}>
        {${can('create')} && <Button href="${path}/create" variant="primary" icon="plus">{t('${keys}.new')}</Button>}
      </PageHeader>
      <DataTable
        rows={${many}}${searchableFields(entity).length > 0 ? '\nsearchable' : ''}
        empty={t('${keys}.empty')}
        columns={[
${columns.join('\n') || `{ key: 'id', label: t('${keys}.title') },`}
        ]}
        rowHref={({ id }) => ${can('edit')} && \`${path}/\${id}/edit\`}
        rowActions={({ id }) => [
          { label: t('core.ui.edit'), href: \`${path}/\${id}/edit\`, hidden: !${can('edit')} },
          { label: t('core.ui.delete'), method: 'delete', href: \`${path}/\${id}\`, confirm: t('${keys}.confirmDelete'), hidden: !${can('delete')} },
        ]}
      />
    </>
  );
}
`;
}

export function createPage(entity: Entity): string {
  const { One, file, keys, path, fields } = entity;
  return `import { Card, Form, PageHeader, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { ${One}Fields } from '${up(entity)}/components/${file}-fields.tsx';

const BLANK = { ${fields.map((field) => `${field.name}: ${codeOf(entity, field).blank}`).join(', ')} };

export default function Create(): ReactNode {
  const t = useT();
  return (
    <>
      <PageHeader title={t('${keys}.new')} />
      <Card>
        <Form action="${path}" initial={BLANK} cancelHref="${path}">
          <${One}Fields />
        </Form>
      </Card>
    </>
  );
}
`;
}

export function editPage(entity: Entity): string {
  const { One, one, file, keys, path } = entity;
  return `import type { PageProps } from '@mortise/core/contracts';
import { Card, Form, PageHeader, Tabs, useSlotTabs, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { ${One}Fields } from '${up(entity)}/components/${file}-fields.tsx';
import type { edit } from '${viewsOf(entity)}';

export default function Edit({ ${one} }: PageProps<typeof edit>): ReactNode {
  const t = useT();
  const others = useSlotTabs('record.tabs', { entityId: ${one}.id });
  const form = (
    <Card>
      <Form method="put" action={\`${path}/\${${one}.id}\`} initial={${one}} cancelHref="${path}">
        <${One}Fields />
      </Form>
    </Card>
  );
  return (
    <>
      <PageHeader title={t('${keys}.edit')} />
      <Tabs tabs={[{ label: t('${keys}.details'), content: form }, ...others]} />
    </>
  );
}
`;
}

export function messagesOf({ words, title, fields, hasPages }: Entity): object {
  const errors = { notFound: `There is no such ${words}.` };
  const enums = fields.filter(({ type }) => type === 'enum');
  const choices = enums.map(({ name, args }) => [
    name,
    Object.fromEntries(args.map((value) => [value, sentenceCase(value)])),
  ]);
  if (!hasPages) return { errors };
  return {
    title,
    new: `New ${words}`,
    edit: `Edit ${words}`,
    details: 'Details',
    empty: `No ${title.toLowerCase()} yet.`,
    confirmDelete: `Delete this ${words}?`,
    created: `The ${words} was created.`,
    saved: `The ${words} was saved.`,
    deleted: `The ${words} was deleted.`,
    fields: Object.fromEntries(fields.map(({ name, label }) => [name, label])),
    ...(enums.length > 0 && { choices: Object.fromEntries(choices) }),
    errors,
  };
}
