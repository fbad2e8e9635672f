import { api, expect, expectAccessible, test } from '@mortise/testing/playwright';
import { choose, expectToast, fill, follow, press } from './support.ts';

const rows = (page) => page.locator('tbody tr');
const dialog = (page) => page.getByRole('dialog');
const tick = (page, name) => page.getByRole('row', { name }).getByRole('checkbox').check();

async function openTasks(page, fillers = 0, query = '') {
  await api(page, 'POST', '/api/showcase/tasks/samples', { fillers });
  await page.goto(`/showcase/tasks${query}`);
}

async function filter(page, column, edit) {
  await choose(page, page, 'Filter', column);
  await edit(dialog(page));
  await press(page, 'Apply');
  await expect(dialog(page)).toHaveCount(0);
}

test('each type of column filters, and the URL holds the filters', async ({ admin: page }) => {
  await openTasks(page);
  // The second task's reminder is on 1 March in UTC, and on 2 March in Berlin.
  await filter(page, 'Reminder', (form) => fill(form, { From: '2027-03-02', To: '2027-03-02' }));
  await expect(page).toHaveURL(/filter\[remindAt\]\[gte\]=2027-03-02.*timeZone=Europe%2FBerlin/);
  await expect(rows(page)).toHaveText([/Offer/]);
  await press(page, 'Remove Reminder: Mar 2, 2027');
  await expect(page).toHaveURL('/showcase/tasks');

  await filter(page, 'Team', async (form) => {
    await form.getByRole('combobox').fill('sup');
    await page.getByRole('option', { name: 'Support' }).click();
    await expectAccessible(page);
  });
  await filter(page, 'Urgent', (form) => form.getByLabel('Is exactly').selectOption('Yes'));
  await page.reload();
  await expect(page.getByRole('list', { name: 'Filter' })).toContainText(
    'Team: SupportUrgent: Yes',
  );
  await expect(rows(page)).toHaveText([/Printer/]);
  await press(page, 'Clear filters');
  await expect(rows(page)).toHaveCount(3);

  await filter(page, 'Due', (form) => form.getByLabel('is empty').check());
  await expect(rows(page)).toHaveText([/Unsorted/]);
  await page.goBack();
  await filter(page, 'Subject', (form) => fill(form, { 'Is exactly': 'Offer, second draft' }));
  await expect(rows(page)).toHaveText([/Offer/]);
});

test("a link's filters keep their time zone and have chips, however they are written", async ({
  admin: page,
}) => {
  await openTasks(
    page,
    0,
    '?filter[remindAt]=2027-03-01&timeZone=UTC&filter[number][in][]=2&columns=gone,subject',
  );
  await expect(rows(page)).toHaveText(['Offer, second draft']);
  await expect(page.getByRole('list', { name: 'Filter' })).toContainText('Mar 1, 2027 (UTC)');
  await press(page, 'Remove Number: 2');
  await expect(rows(page)).toHaveText([/Offer/, /Printer/]);
});

test('a refused filter leaves a way on', async ({ admin: page, expectedErrors }) => {
  expectedErrors.push(/422/);
  await openTasks(page, 0, '?filter[gone]=1');
  await follow(page, 'Open without filters');
  await choose(page, page, 'Filter', 'Number');
  await fill(dialog(page), { From: '1.5' });
  await press(page, 'Apply');
  await expect(dialog(page).getByRole('alert')).toContainText('cannot be applied');
  await fill(dialog(page), { From: '3' });
  await press(page, 'Apply');
  await expect(rows(page)).toHaveText([/Unsorted/]);
});

test('long text gives way, and on a phone the row menu stays in view', async ({ admin: page }) => {
  await openTasks(page);
  const cue = page.getByRole('button', { name: 'Scroll to more columns' });
  const lastHeading = page.getByRole('columnheader', { name: 'Reminder' });
  await expect(lastHeading).toBeInViewport({ ratio: 1 });
  await expect(cue).toHaveCount(0);

  await page.setViewportSize({ width: 390, height: 800 });
  await expect(page.getByRole('button', { name: 'Actions' }).first()).toBeInViewport({ ratio: 1 });
  await cue.click();
  await expect(page.getByRole('columnheader', { name: 'Team' })).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('an action on all that match runs as a job, and reports what it skipped', async ({
  admin: page,
}) => {
  await openTasks(page, 100);
  await tick(page, 'Unsorted');
  await press(page, 'Next page');
  await expect(page).toHaveURL(/page=2&cursor=/);
  await expect(page.getByText('1 selected')).toBeVisible();
  await press(page, 'Select all 103');
  await press(page, 'Escalate');
  await expect(page.getByRole('alertdialog')).toContainText('all 103 rows');
  await press(page.getByRole('alertdialog'), 'Escalate');
  await expect(page).toHaveURL(/bulk=/);
  await page.reload();
  await expect(page.getByRole('alert')).toHaveText(
    'Escalate: 102 rows are done. One row was skipped.',
  );
  await expect(page.getByRole('list', { name: 'Skipped rows' })).toHaveText(
    /Printer.*urgent already/,
  );
  await expect(page.getByRole('cell', { name: 'No', exact: true })).toHaveCount(0);
  await tick(page, '#80');
  await expectAccessible(page);

  await page.getByRole('searchbox').fill('Offer');
  await expect(rows(page)).toHaveCount(1);
  await expect(page.getByText('1 selected')).toHaveCount(0);
});

test('orders go to the bin and back, into a saved view, and into the palette', async ({
  admin: page,
}) => {
  for (const name of ['ada', 'bob', 'cy'])
    await api(page, 'POST', '/api/orders', { customerEmail: `${name}@example.com`, total: '5' });
  await page.goto('/orders');
  await tick(page, 'ada@');
  await tick(page, 'bob@');
  await press(page, 'Delete');
  await press(page.getByRole('alertdialog'), 'Delete');
  await expect(rows(page)).toHaveText([/cy@/]);
  await press(page, 'Bin');
  await choose(page.getByRole('row', { name: 'ada@' }), page, 'Actions', 'Restore');
  await expect(rows(page)).toHaveText([/bob@/]);
  await press(page, 'Bin');
  await choose(page.getByRole('row', { name: 'ada@' }), page, 'Actions', 'paid');
  await expectToast(page, 'paid: one row is done');

  await filter(page, 'Status', (form) => form.getByLabel('Paid').check());
  await press(page, 'Columns');
  await page.getByRole('menuitemcheckbox', { name: 'Total' }).click();
  await page.keyboard.press('Escape');
  await expect(page).toHaveURL('/orders?filter[status]=paid&columns=customerEmail,status');
  await press(page, 'Views');
  await fill(page, { 'Save the current view as': 'Paid orders' });
  await press(page, 'Save');
  await expectToast(page, 'The view was saved.');
  await page.goto('/orders');
  await press(page, 'Views');
  await expect(page.getByRole('link', { name: 'Paid orders' })).toBeVisible();
  await expectAccessible(page);
  await follow(page, 'Paid orders');
  await expect(rows(page)).toHaveText(['ada@example.comPaid']);

  await page.keyboard.press('Control+k');
  await page.getByRole('combobox').fill('cy@');
  await expect(page.getByRole('option')).toHaveText(['cy@example.comOrders']);
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Customer email')).toHaveValue('cy@example.com');
});
