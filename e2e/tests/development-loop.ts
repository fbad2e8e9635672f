import { expect } from '@mortise/testing/playwright';
import { fill, press } from './support.ts';

// The steps of workspace.spec.ts that edit a generated module under an open form.

const SOURCE = 'modules/invoices/src';
const PAGE = `${SOURCE}/pages/create.tsx`;
const CONTEXT = `${SOURCE}/components/mood.tsx`;
const HOOK = `${SOURCE}/components/use-draft.ts`;
const SLOT = `${SOURCE}/slots/draft.tsx`;
const STYLES = `${SOURCE}/components/draft.css`;
const VIEWS = `${SOURCE}/endpoints/views.ts`;
const SERVICE = `${SOURCE}/invoice-service.ts`;

const soon = expect.configure({ timeout: 60_000 });
const errorsOn = (page) => page.locator('mortise-errors').getByRole('alert');

/** Gives the form a context around it, and a slot with a hook, a stylesheet and an input of its own. */
export function addEditableParts(copy) {
  copy.write(
    CONTEXT,
    `import { createContext } from 'react';
     export const Mood = createContext('none');
     export const Weather = createContext('dry');`,
  );
  copy.write(`${SOURCE}/components/visits.ts`, 'export const visits = new Set();');
  copy.write(
    HOOK,
    `import { useState } from 'react';
     export function useDraft() {
       const [text, setText] = useState('');
       return { text, setText, hint: 'First hint' };
     }`,
  );
  copy.write(STYLES, '.draft { margin-top: 1px; }');
  copy.write(
    SLOT,
    `import { use } from 'react';
     import '../components/draft.css';
     import { Mood, Weather } from '../components/mood.tsx';
     import { useDraft } from '../components/use-draft.ts';
     import { visits } from '../components/visits.ts';
     export default () => {
       const { text, setText, hint } = useDraft();
       const onChange = ({ target }) => {
         visits.add(target.value);
         setText(target.value);
       };
       return (
         <div className="draft">
           <input aria-label="Draft" value={text} onChange={onChange} />
           <p>{hint}, {use(Mood)}, {use(Weather)}, {visits.size} typed</p>
         </div>
       );
     };`,
  );
  copy.replace(
    `${SOURCE}/module.ts`,
    'defineModule({',
    "defineModule({ slots: [{ slot: 'invoices.form', component: 'invoices/draft' }],",
  );
  copy.replace(
    PAGE,
    'import { Card,',
    "import { Mood } from '../components/mood.tsx';\nimport { Slot, Card,",
  );
  copy.replace(PAGE, '<Card>', '<Mood value="calm"><Slot name="invoices.form" /><Card>');
  copy.replace(PAGE, '</Card>', '</Card></Mood>');
}

export async function expectEditsToKeepInput(page, copy) {
  await page.goto('/invoices/create');
  await fill(page, { Number: 'Typed', Draft: 'Drafted' });
  const draft = page.locator('.draft');
  const heading = page.getByRole('heading', { level: 1 });
  const errors = errorsOn(page);
  const expectInput = async () => {
    await soon(errors).toBeHidden();
    await expect(page.getByLabel('Number')).toHaveValue('Typed');
    await expect(page.getByLabel('Draft')).toHaveValue('Drafted');
  };

  // A page, and the same edit undone.
  copy.replace(PAGE, "{t('invoices.new')}", '"Edited"');
  await soon(heading).toHaveText('Edited');
  copy.replace(PAGE, '"Edited"', "{t('invoices.new')}");
  await soon(heading).toHaveText('New invoice');
  await expectInput();

  // A component, a hook, a slot with a new class, a stylesheet, and the file of the contexts.
  copy.replace(
    `${SOURCE}/components/invoice-fields.tsx`,
    "{t('invoices.fields.copies')}",
    '"Prints"',
  );
  await soon(page.getByLabel('Prints')).toBeVisible();
  copy.replace(HOOK, 'First hint', 'Second hint');
  await soon(draft).toHaveText('Second hint, calm, dry, 1 typed');
  copy.replace(SLOT, '"draft"', '"draft pb-[13px]"');
  await soon(draft).toHaveCSS('padding-bottom', '13px');
  copy.replace(STYLES, 'margin-top: 1px', 'margin-left: 2px');
  await soon(draft).toHaveCSS('margin-left', '2px');
  await soon(draft).toHaveCSS('margin-top', '0px');
  copy.replace(CONTEXT, 'dry', 'wet');
  await soon(draft).toHaveText('Second hint, calm, wet, 1 typed');
  await expectInput();

  // A syntax error and a misspelt import, each with its fix.
  copy.replace(PAGE, '<Card>', '<Card {(>');
  await soon(errors).toContainText('create.tsx');
  copy.replace(PAGE, '<Card {(>', '<Card>');
  await expectInput();
  copy.replace(PAGE, ' Card,', ' Crad as Card,');
  await soon(errors).toContainText("does not provide an export named 'Crad'");
  await expect(errors.locator('mark')).toContainText('import { Slot, Crad as Card,');
  copy.replace(PAGE, ' Crad as Card,', ' Card,');
  await expectInput();

  // A message, which restarts the host.
  copy.replace(`${SOURCE}/locales/en.json`, 'New invoice', 'Fresh invoice');
  await soon(heading).toHaveText('Fresh invoice');
  await expectInput();

  // The view of the open page throws.
  const viewName = "page: 'invoices/create',";
  const failingView = `${viewName} layout() { throw new Error('No layout'); },`;
  copy.replace(VIEWS, viewName, failingView);
  await soon(errors).toContainText('Error: No layout');
  copy.replace(VIEWS, failingView, viewName);
  await expectInput();

  // A render error costs the state of its slot alone.
  const mistake = "throw new Error('<b>No draft</b>');";
  copy.replace(HOOK, 'return {', `${mistake}\nreturn {`);
  await soon(errors).toContainText('Error: <b>No draft</b>');
  await expect(errors.locator('mark')).toHaveText(`4 ${mistake}`);
  await expect(errors.getByRole('listitem').first()).toContainText(`useDraft (${HOOK}:4:14)`);
  copy.replace(HOOK, mistake, '');
  await soon(page.getByLabel('Draft')).toHaveValue('');
  await expect(errors).toBeHidden();
  await expect(page.getByLabel('Number')).toHaveValue('Typed');

  // The state of a file cannot be kept when that file is edited.
  const reloaded = page.waitForEvent('load', { timeout: 60_000 });
  copy.replace(`${SOURCE}/components/visits.ts`, 'Set()', 'WeakSet()');
  await reloaded;
}

export async function expectHandlerErrorsOnScreen(page, copy) {
  const errors = errorsOn(page);
  const mistake = "throw new TypeError('<img src=x> is no invoice');";
  const expectReport = async (title, file) => {
    await soon(errors.getByRole('heading')).toHaveText(title);
    await expect(errors).toContainText('TypeError: <img src=x> is no invoice');
    await expect(errors.locator('mark')).toContainText(mistake);
    await expect(errors.getByRole('listitem').first()).toContainText(file);
  };
  const originals = [SERVICE, VIEWS].map((file) => [file, copy.read(file)]);
  copy.replace(SERVICE, 'return invoices.get(id);', mistake);
  copy.replace(VIEWS, 'await invoices.create(body);', `undefined;\n${mistake}`);
  const api = `/api/invoices/${crypto.randomUUID()}`;
  await soon.poll(async () => (await page.request.get(api)).status()).toBe(500);
  expect(await (await page.request.get(api)).text()).not.toContain('no invoice');

  await page.goto(api.replace('/api', ''));
  await expectReport(`GET ${api.replace('/api', '')} failed`, SERVICE);
  await page.keyboard.press('Escape');
  await expect(errors).toBeHidden();

  await page.goto('/invoices/create');
  await fill(page, { Number: 'B', Prints: '1', Serial: '1', Amount: '1', 'Due on': '2030-01-31' });
  await page.getByLabel('State').selectOption('Sent');
  await page.evaluate((url) => void fetch(url), api);
  await expectReport(`GET ${api} failed`, SERVICE);
  await press(page, 'Close');
  await press(page, 'Save');
  await expectReport('POST /invoices failed', VIEWS);
  for (const [file, text] of originals) copy.write(file, text);
  await soon(errors).toBeHidden();
}

/** A spare host has loaded the libraries and the environment before they are edited. */
export async function expectLibraryAndEnvironmentEdits(page, copy) {
  const file = 'libs/core/src/web/pipeline/request-log.ts';
  copy.replace(file, 'await next();', "ctx.set('X-Edited', 'yes');\nawait next();");
  await soon
    .poll(async () => (await page.request.get('/health/live')).headers()['x-edited'])
    .toBe('yes');
  copy.write('.env', 'MORTISE_APP_NAME=Renamed');
  await soon(page.getByRole('link', { name: 'Renamed' })).toBeVisible();
}
