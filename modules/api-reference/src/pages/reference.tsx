import { Badge, Button, Card, Details, PageHeader, Skeleton, useApi, useT } from '@mortise/ui';
import type { ReactNode } from 'react';
import { type Components, type Schema, shapeOf } from '../components/shape.ts';
import { DOCUMENT_PATH } from '../contracts.ts';

type Content = { content?: Record<string, { schema: Schema }> };

interface Operation {
  summary: string;
  description?: string;
  tags: string[];
  deprecated?: boolean;
  security: object[];
  'x-permission'?: string;
  parameters: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: Content;
  responses: Record<string, Content>;
}

interface OpenApiDocument {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Components };
}

export default function Reference(): ReactNode {
  const t = useT();
  const document = useApi<OpenApiDocument>(DOCUMENT_PATH);
  const operations = Object.entries(document?.paths ?? {}).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      route: `${method.toUpperCase()} ${path}`,
    })),
  );
  return (
    <>
      <PageHeader title={t('api-reference.title')} description={t('api-reference.intro')}>
        <Button href={DOCUMENT_PATH} download icon="down">
          OpenAPI
        </Button>
      </PageHeader>
      {!document && <Skeleton />}
      {[...Map.groupBy(operations, ({ tags }) => tags[0])].map(([tag, members]) => (
        <Card key={tag} title={tag}>
          {members.map((operation) => (
            <OperationDetails
              key={operation.route}
              {...operation}
              components={document?.components.schemas ?? {}}
            />
          ))}
        </Card>
      ))}
    </>
  );
}

function OperationDetails({
  route,
  summary,
  description = '',
  deprecated,
  security,
  parameters,
  requestBody,
  responses,
  components,
  ...rest
}: Operation & { route: string; components: Components }): ReactNode {
  const t = useT();
  const code = (text: string) => (
    <pre dir="ltr" className="whitespace-pre-wrap">
      {text}
    </pre>
  );
  const body = ({ content = {} }: Content = {}) =>
    Object.entries(content)
      .map(([type, { schema }]) => `${type} ${shapeOf(schema, components)}`)
      .join();
  const [successStatus = '', ...otherStatuses] = Object.keys(responses);
  // The permission has a row of its own.
  const about = description.replace(`Needs the permission ${rest['x-permission']}.`, '').trim();
  const items: [string, string][] = [
    [
      t('api-reference.who'),
      rest['x-permission'] ??
        t(security.length > 0 ? 'api-reference.signedIn' : 'api-reference.anyone'),
    ],
    [
      t('api-reference.parameters'),
      parameters
        .map(
          ({ name, required, schema, in: place }) =>
            `${name}${required ? '' : '?'}: ${shapeOf(schema, components)} (${place})`,
        )
        .join('\n'),
    ],
    [t('api-reference.body'), body(requestBody)],
    [successStatus, body(responses[successStatus]) || '–'],
    [t('api-reference.otherwise'), otherStatuses.join(', ')],
  ];
  return (
    <details>
      <summary className="cursor-pointer py-1 wrap-anywhere">
        <code className="font-medium">{route}</code> <span className="text-muted">{summary}</span>{' '}
        {deprecated && <Badge tone="warning">{t('api-reference.deprecated')}</Badge>}
      </summary>
      <div className="mt-2 rounded-control bg-subtle p-3">
        {about && <p className="mb-3 whitespace-pre-wrap">{about}</p>}
        <Details
          items={items.filter(([, text]) => text).map(([label, text]) => [label, code(text)])}
        />
      </div>
    </details>
  );
}
