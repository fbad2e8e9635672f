import { TestHost } from '@mortise/testing/playwright';
import { browse } from './browse.ts';
import { median, report, timed } from './report.ts';
import { measureServerEdit } from './server-edit.ts';
import { WorkspaceCopy } from './workspace-copy.ts';

const ROUNDS = 5;
const PAGE = 'modules/orders/src/pages/browse.tsx';

export async function measure(): Promise<object> {
  const copy = new WorkspaceCopy();
  try {
    return { ...(await measurePageEdit(copy)), ...(await measureServerEdit(copy)) };
  } finally {
    copy.remove();
  }
}

/** From saving a page to seeing it, against one bare build of its module. */
async function measurePageEdit(copy: WorkspaceCopy): Promise<object> {
  const original = copy.read(PAGE);
  const edits: number[] = [];
  const builds: number[] = [];
  await browse(
    new TestHost(['tools/cli/src/main.ts', 'serve'], copy.environment, copy.root),
    async (page) => {
      await page.goto('/orders');
      for (let round = 0; round < ROUNDS; round++) {
        await page.getByRole('heading').waitFor();
        builds.push(
          await timed(() =>
            copy.run('cd modules/orders && vite build --outDir ../../.nx/bare --emptyOutDir'),
          ),
        );
        copy.write(PAGE, original.replace("{t('orders.menu.orders')}", `"Edit ${round}"`));
        edits.push(
          await timed(() => page.getByRole('heading', { name: `Edit ${round}` }).waitFor()),
        );
      }
    },
  );

  const editMs = median(edits);
  const buildMs = median(builds);
  report('Edit to screen', editMs, 'ms');
  report('Bare vite build', buildMs, 'ms');
  report('Ratio', editMs / buildMs, '×', { atMost: 3 });
  return { editMs, buildMs };
}
