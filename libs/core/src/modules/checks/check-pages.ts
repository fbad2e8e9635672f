import { join } from 'node:path';
import { type Diagnostic, diagnostic } from '../../kernel/errors/diagnostic.ts';
import { SHARED_PROPS } from '../../web/endpoints/prop-types.ts';
import { faultsOfSources } from '../../web/http/content-policy.ts';
import type { LoadedModule } from '../loading/load-module.ts';

export function* checkPages(module: LoadedModule): Generator<Diagnostic> {
  yield* checkPropNames(module);
  for (const { cause, fix } of faultsOfSources(module.definition.csp))
    yield diagnostic('csp-invalid', module.file, cause, fix);
  const { directory, pages, slots } = module;
  if (!directory) return;
  const fileOf = (folder: string, name: string) =>
    join(directory, folder, `${name.slice(name.indexOf('/') + 1)}.tsx`);
  const shown = new Set<string>();
  for (const { endpoint, file } of module.endpoints) {
    if (!endpoint.page) continue;
    shown.add(endpoint.page);
    if (pages.includes(endpoint.page)) continue;
    yield diagnostic(
      'page-missing',
      file,
      `A view shows "${endpoint.page}", which ${module.name} does not have.`,
      `Create ${fileOf('pages', endpoint.page)}, or correct the name.`,
    );
  }
  for (const { component } of module.definition.slots ?? []) {
    if (slots.includes(component)) continue;
    yield diagnostic(
      'page-missing',
      module.file,
      `A slot shows "${component}", which ${module.name} does not have.`,
      `Create ${fileOf('slots', component)}, or correct the name.`,
    );
  }
  for (const page of pages.filter((name) => !shown.has(name))) {
    yield diagnostic(
      'page-unused',
      fileOf('pages', page),
      `No view shows "${page}".`,
      'Add a view, or move the file out of pages/.',
      'warning',
    );
  }
}

function* checkPropNames({ endpoints }: LoadedModule): Generator<Diagnostic> {
  for (const { endpoint, file } of endpoints) {
    for (const name of SHARED_PROPS.filter((each) => Object.hasOwn(endpoint.props ?? {}, each))) {
      yield diagnostic(
        'prop-reserved',
        file,
        `The view of "${endpoint.page}" declares the prop "${name}", which Mortise gives every page.`,
        'Rename the prop, or nest it in an object.',
      );
    }
  }
}
