import type { EntityNames } from '../describe/entity.ts';

/** Where the generator puts an entity's code. */
export function filesOf({ module, file, files, filePrefix, subpath }: EntityNames) {
  const root = `modules/${module}`;
  const page = (name: string) => `${root}/src/pages${subpath}/${name}.tsx`;
  return {
    model: `${root}/src/models/${file}.ts`,
    contracts: `${root}/src/${filePrefix}contracts.ts`,
    service: `${root}/src/${file}-service.ts`,
    list: `${root}/src/${file}-list.ts`,
    api: `${root}/src/endpoints/${filePrefix}api.ts`,
    views: `${root}/src/endpoints/${filePrefix}views.ts`,
    form: `${root}/src/components/${file}-fields.tsx`,
    childTable: `${root}/src/components/${file}-table.tsx`,
    browse: page('browse'),
    show: page('show'),
    create: page('create'),
    edit: page('edit'),
    messages: `${root}/src/locales/en.json`,
    test: `${root}/tests/${files}.test.ts`,
  };
}
