import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { InspectedUpload } from '../src/inspect-upload.ts';

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>';
const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const DOCTYPE = '<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY a "b">]>';
const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const binary = (start) => Buffer.concat([Buffer.from(start, 'latin1'), Buffer.alloc(600)]);
const COMPOUND = binary('\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1');
const JPEG = binary('\xFF\xD8\xFF\xE0');

/** The start of a zip file, whose first entry is stored as it is. */
function zip(name, content) {
  const header = Buffer.alloc(30);
  header.write('PK\x03\x04\x14');
  header.writeUInt32LE(crc32(content), 14);
  header.writeUInt32LE(content.length, 18);
  header.writeUInt32LE(content.length, 22);
  header.writeUInt16LE(name.length, 26);
  return Buffer.concat([header, Buffer.from(name), Buffer.from(content)]);
}

async function inspect(name, content, allowedTypes) {
  const rules = { maxBytes: 1e6, freeBytes: 1e6, allowedTypes };
  const upload = new InspectedUpload(name, [Buffer.from(content)], rules);
  await Array.fromAsync(upload);
  return upload.type;
}

test.each([
  ['declared.svg', 'image/*', 'image/svg+xml', XML + SVG],
  ['licensed.svg', '.svg', 'image/svg+xml', `${XML}<!--${'x'.repeat(9000)}-->${DOCTYPE}${SVG}`],
  ['utf-16.svg', 'image/*', 'image/svg+xml', utf16(XML + SVG)],
  ['no-extension', 'image/*', 'image/svg+xml', `\uFEFF${SVG}`],
  ['route.gpx', '.gpx', 'application/gpx+xml', `${XML}<gpx/>`],
  ['undeclared.xml', 'text/xml', 'application/xml', '<a/>'],
  ['bom.csv', 'text/csv', 'text/csv', '\uFEFFa;b\r\n'],
  ['utf-16.csv', '.csv', 'text/csv', utf16('Name\tOrt\r\n')],
  ['big-endian.txt', 'text/*', 'text/plain', utf16('words').swap16()],
  ['windows-1252.csv', '.csv', 'text/csv', Buffer.from('Größe;€', 'latin1')],
  ['cars.csv', '.csv', 'text/csv', 'BMW,320\n'],
  ['codes.csv', '.csv', 'text/csv', 'MZ,Mozambique\n'],
  ['utf-16.json', '.json', 'application/json', utf16('{}')],
  ['empty.txt', '.txt', 'text/plain', ''],
  ['old.doc', '.doc', 'application/msword', COMPOUND],
  ['OLD.XLS', 'Application/VND.ms-excel', 'application/vnd.ms-excel', COMPOUND],
  ['mail.msg', '.msg', 'application/vnd.ms-outlook', COMPOUND],
  ['encrypted.docx', '.docx', DOCX, COMPOUND],
  ['picture-first.docx', '.docx', DOCX, zip('docProps/thumbnail.jpeg', 'x'.repeat(90_000))],
  ['macros.xlsm', '.xlsm', 'application/vnd.ms-excel.sheet.macroenabled.12', zip('a', 'x')],
  ['book.zip', '.epub', 'application/epub+zip', zip('mimetype', 'application/epub+zip')],
  ['large.zip', '.zip', 'application/zip', zip('a', 'x'.repeat(90_000))],
  ['PHOTO.JPEG', '*.JPG', 'image/jpeg', JPEG],
  ['photo.jpg', 'image/jpg', 'image/jpeg', JPEG],
  ['photo.txt', '*/*', 'image/jpeg', JPEG],
  ['sound.wav', '.wav', 'audio/wav', binary('RIFF\0\0\0\0WAVEfmt ')],
  ['sound.flac', '.flac', 'audio/flac', binary('fLaC')],
  ['plan.ourformat', '.OurFormat', 'application/octet-stream', binary('\x01')],
])('%s passes %s as %s', async (name, allowed, type, content) => {
  expect(await inspect(name, content, allowed)).toBe(type);
});

test.each([
  ['page.svg', 'image/*', '<html><svg/></html>'],
  ['data.svg', 'image/*', `${XML}<data/>`],
  ['program.csv', '.csv', binary('MZ')],
  ['program.ourformat', '.ourformat', binary('MZ')],
  ['paper.txt', '.txt', '%PDF-1.4\n'],
  ['archive.png', 'image/*', zip('a', 'x')],
  ['compound.pdf', '.pdf', COMPOUND],
  ['words.docx', '.docx', 'words'],
])('%s is refused by %s, despite its extension', async (name, allowed, content) => {
  await expect(inspect(name, content, allowed)).rejects.toMatchObject({ status: 415 });
});
