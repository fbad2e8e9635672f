import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from './program.ts';
import { typeBreaks } from './type-breaks.ts';
import { writeTypeChecks } from './type-checks.ts';

// In each declaration, «earlier¦later» marks what changes.
const BREAKING = {
  'a removed export': 'export const «a¦b»: string;',
  'a value that becomes a type': '«export class A {}¦declare class A {} export type { A };»',
  'a narrowed parameter': 'export function f(id: «string | number¦string»): void;',
  'a narrowed parameter of a method':
    'export interface A { get(id: «string | number¦string»): void }',
  'a narrowed parameter of a class method':
    'export class A { #private; get(id: «string | null¦string»): void }',
  'a narrowed parameter of a static method':
    'export class A { static get(id: «string | null¦string»): void }',
  'a narrowed parameter of a constructor':
    'export class A { constructor(id: «string | null¦string») }',
  'a narrowed parameter in an internal type':
    'interface B { get(id: «string | null¦string»): void } export function f(): B;',
  'a narrowed overload':
    'export class A { get(id: number): void; get(id: «string | null¦string»): void }',
  'a new required parameter': 'export function f(id: string«¦, lock: boolean»): void;',
  'a removed optional parameter': 'export function f(id: string«, lock?: boolean¦»): void;',
  'a widened result': 'export function f(): Promise<«string¦string | undefined»>;',
  'a result that becomes asynchronous': 'export function f(): «string¦Promise<string>»;',
  'a changed generic result': 'export function f<T>(work: () => T): «T¦T[]»;',
  'a narrowed type parameter': 'export function f<T«¦ extends object»>(value: T): T;',
  'a removed type parameter': 'export function f«<T>¦»(): «T | undefined¦undefined»;',
  'a removed default of a type parameter': 'export interface A<T« = string¦»> { value: T }',
  'a changed conditional type': 'export type A<T> = T extends Date ? «string¦number» : T;',
  'a removed member': 'export class A { #private; «stop(): void¦» }',
  'a removed optional member': 'export interface A { id: string; «name?: string¦» }',
  'a retyped member': 'export interface A { id: «string¦number» }',
  'a new required option': 'export function f(options: { id: string; «¦lock: boolean» }): void;',
  'a removed option': 'export function f(options?: { id?: string; «lock?: boolean¦» }): void;',
  'a removed nested option':
    'export function f(options: { rows: { id: string; «icon?: string¦» }[] }): void;',
  'a new required member of a contract': 'export interface A { send(): void; «¦check(): void» }',
  "a contract's result that must hold more":
    'export interface A { find(): { id: string; «¦name: string» } }',
  'a callback that gets less':
    'export function f(handle: (input: { id: string; «user: string¦» }) => void): void;',
  'a narrowed component prop':
    'export function Badge(props: { tone?: "info"« | "danger"¦» }): null;',
  'a retyped schema field': 'export const A: z.ZodObject<{ id: z.«ZodString¦ZodNumber» }>;',
  'a removed optional schema field':
    'export const A: z.ZodObject<{ id: z.ZodString; «note: z.ZodOptional<z.ZodString>¦» }>;',
  'a new required schema field':
    'export const A: z.ZodObject<{ id: z.ZodString; «¦note: z.ZodString» }>;',
  'a widened member': 'export interface A { id: string«¦ | number» }',
  'a narrowed member of an input': 'export interface Options { id: string« | number¦» }',
  'a removed member of an input': 'export interface Options { id: string; «lock: boolean¦» }',
  'a changed constant': 'export const SLOT = "«a¦b»";',
  'a result that becomes any': 'export function f(): Promise<{ id: «string¦any» }>;',
  "an unresolved import in today's code":
    '«¦import type { B } from "missing";» export function f(): «string¦B»;',
};

const HARMLESS = {
  'a renamed parameter, and a comment':
    '«¦/** Finds it. */» export function f(«id¦key»: string): void;',
  'a renamed internal type':
    'interface «B¦C» { id: string } export function f(value: «B¦C»): «B¦C»[];',
  'inline options that get a name':
    '«¦interface B { id?: string }» export function f(options: «{ id?: string }¦B»): void;',
  'a renamed type parameter': 'export type A<«T¦U»> = «T¦U» extends Date ? string : «T¦U»[];',
  'a renamed export with an alias':
    'export class «A¦B» { #private } «¦export { B as A };» export function f(value: «A¦B»): «A¦B»;',
  'other private members':
    'export class A { private «a¦b»; id: string } export function f(value: A): A;',
  'an exported unique symbol':
    'export const KEY: unique symbol; export interface A { [KEY]: string }',
  'a widened parameter': 'export function f(id: string«¦ | number»): void;',
  'a widened member of an input': 'export interface Options { id: string«¦ | number» }',
  'a change to an unpromised type':
    'interface Tooling { «a¦b»: string } export function f(): Tooling;',
  'a narrowed result': 'export function f(): string« | undefined¦»;',
  'a new optional parameter and option':
    'export function f(options: { id: string; «¦lock?: boolean» }«¦, more?: number»): void;',
  'a new optional member of a contract': 'export interface A { send(): void; «¦check?(): void» }',
  'a new member of a class':
    'export class A { #private; «¦stop(): void» } export function f(value: A): void;',
  'a new optional schema field':
    'export const A: z.ZodObject<{ id: z.ZodString; «¦note: z.ZodOptional<z.ZodString>» }>; export type A = z.output<typeof A>;',
};

const UNRESOLVED = '«import type { B } from "missing";¦» export function f(): «B¦string»;';

const versionOf = (text, side) =>
  `import { z } from 'zod'; ${text.replace(/«(.*?)¦(.*?)»/g, side)}`;

/** Compares the earlier version of each case with the one that `side` picks, in one program. */
function breaksByTitle(side) {
  const texts = new Map();
  const paths = {};
  const cases = Object.entries({ ...BREAKING, ...HARMLESS, unresolved: UNRESOLVED }).map(
    ([title, text], index) => {
      const earlier = versionOf(text, '$1').replace(
        /export (?=const|function|class)/g,
        'export declare ',
      );
      const names = new Set(earlier.match(/(?<=export (declare )?(?!declare)\w+ )\w+/g));
      const namespace = `declare namespace $case${index} { export { ${[...names]} } }`;
      const policy = { inputs: [`@mortise/case${index}: Options`], unpromised: ['Tooling'] };
      const checks = writeTypeChecks(`${earlier}\n${namespace}`, policy);
      const path = join(import.meta.dirname, `checks-${index}.ts`);
      const today = join(import.meta.dirname, `today-${index}.d.ts`);
      texts.set(path, checks.text).set(today, versionOf(text, side));
      paths[`@mortise/case${index}`] = [today];
      return { title, path, checks };
    },
  );
  const program = createProgram({ texts, options: { paths, types: [], lib: ['lib.es2022.d.ts'] } });
  return Object.fromEntries(
    cases.map(({ title, path, checks }) => [title, typeBreaks(program, path, checks)]),
  );
}

const breaks = breaksByTitle('$2');
const breaksWithoutChange = breaksByTitle('$1');

test.each(Object.keys(BREAKING))('%s is a breaking change', (title) => {
  expect(breaks[title]).not.toEqual([]);
  expect(breaksWithoutChange[title]).toEqual([]);
});

test("an unresolved import in a release's declarations is reported, since it hides changes", () => {
  expect(breaks.unresolved).toEqual([expect.stringContaining("Cannot find module 'missing'")]);
});

test.each(Object.keys(HARMLESS))('%s is not a breaking change', (title) => {
  expect(breaks[title]).toEqual([]);
});
