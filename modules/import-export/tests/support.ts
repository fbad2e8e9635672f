import { buffer } from 'node:stream/consumers';
import { expect, vi } from 'vitest';
import { ZipFile } from 'yazl';

export function upload(client, content, options = {}, api = '/api/stock') {
  const form = new FormData();
  form.append('file', new File([content], 'rows.csv'));
  for (const [name, value] of Object.entries(options))
    form.append(name, typeof value === 'object' ? JSON.stringify(value) : value);
  return client.post(`${api}/import`, form);
}

export function settled(client, id) {
  const read = async () => {
    const { body } = await client.get(`/api/imports/${id}`);
    return body.state !== 'running' && body;
  };
  return vi.waitUntil(read, { timeout: 60_000, interval: 15 });
}

export async function runImport(client, content, options, api) {
  const response = await upload(client, content, options, api);
  expect(response).toMatchObject({ status: 202 });
  return settled(client, response.body.id);
}

export async function answer(client, { id }, options) {
  expect(await client.post(`/api/imports/${id}/start`, options)).toMatchObject({ status: 200 });
  return settled(client, id);
}

/** A zipped workbook from the XML of its parts, as other programs write them. */
export function workbook({ sheets, strings = '', styles = '', properties = '', more = {} }) {
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const link = (id, kind, target) =>
    `<Relationship Id="${id}" Type="${type}/${kind}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const tags = names.map(
    (name, n) =>
      `<sheet name="${name}" r:id="s${n}"${name === 'Hidden' ? ' state="hidden"' : ''}/>`,
  );
  const links = names.map((_, n) => link(`s${n}`, 'worksheet', `/xl/s${n}.xml`));
  const parts = {
    '_rels/.rels': `<Relationships>${link('a', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${tags.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}
      ${link('b', 'sharedStrings', 'strings.xml')}${link('c', 'styles', 'styles.xml')}</Relationships>`,
    'xl/strings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
    ...Object.fromEntries(names.map((name, n) => [`xl/s${n}.xml`, sheetOf(sheets[name])])),
  };
  return zip({ ...parts, ...more });
}

export function zip(parts) {
  const file = new ZipFile();
  for (const [path, content] of Object.entries(parts)) file.addBuffer(Buffer.from(content), path);
  file.end();
  return buffer(file.outputStream);
}

function sheetOf(rows) {
  const cell = (text) =>
    text.startsWith('<') ? text : `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const xml = rows.map((cells) => `<row>${cells.map(cell).join('')}</row>`).join('');
  return `<x:worksheet><x:sheetData>${xml}</x:sheetData></x:worksheet>`;
}
