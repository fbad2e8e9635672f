import { scenariosOf } from './http.ts';
import { installPeers, load } from './load.ts';
import { residentMb } from './memory.ts';
import { median, report } from './report.ts';
import { Shop } from './shop.ts';

const MINUTES = 10;

/** The host's memory through ten minutes of all four kinds of request, with its jobs running. */
export async function measure(): Promise<object> {
  installPeers();
  const shop = new Shop({ MORTISE_ROLE: 'both' });
  try {
    await shop.open();
    await shop.addOrders(100);
    const requests = Object.values(await scenariosOf(shop)).flat();
    const megabytes: number[] = [];
    for (let minute = 0; minute < MINUTES; minute++) {
      await load(shop.host.url, requests, 60);
      megabytes.push(Math.round(residentMb(shop.host)));
    }
    console.log(`  After each minute: ${megabytes.join(', ')} MB`);
    report(
      'The last three minutes against the second to fourth',
      median(megabytes.slice(-3)) / median(megabytes.slice(1, 4)),
      '×',
      { atMost: 1.1 },
    );
    return { megabytes };
  } finally {
    await shop.host.remove();
  }
}
