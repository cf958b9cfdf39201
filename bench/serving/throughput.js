// One page, from Masterpage and from the baselines.
import { createSite } from '../site.js';
import { median, rounded, verdict } from '../support.js';
import { startBaselines } from './baselines.js';
import { alternate, ratioOf } from './rounds.js';
import { countQueries } from './query-counter.js';

const [BARE, CACHED, UNCACHED] = ['bare node:http', 'Masterpage, cache on', 'Masterpage, cache off'];

export async function benchThroughput(lab) {
  const { url } = await lab.database('one_page');
  const editor = await lab.masterpage(url);
  const page = await createSite(editor.api);
  const html = await (await fetch(editor.origin)).text();
  const { name: siteName } = await editor.api('GET', '/api/sites/default');
  await editor.close();

  // With its cache off, the server reaches Postgres through a relay that counts what it asks.
  const counter = await countQueries(url);
  const bodies = [Buffer.from(html)];
  let [firstQueries, warmQueries, renders] = [0, 0, 0];
  const start = async () => {
    const [cached, uncached] = [
      await lab.masterpage(url),
      await lab.masterpage(counter.url, { MASTERPAGE_OUTPUT_CACHE: 'off' }),
    ];
    // A server that has been through Express is a little slower than one that has not.
    for (const server of [cached, uncached]) await server.api('GET', '/api/layouts');
    const { [BARE]: bare, ...others } = await startBaselines(lab, { html, page, siteName, databaseUrl: url });
    counter.take();
    await (await fetch(uncached.origin)).text();
    firstQueries = Math.max(firstQueries, counter.take());
    // The two that have targets run next to what they are held against.
    const servers = { [CACHED]: cached, [BARE]: bare, [UNCACHED]: uncached, ...others };
    return Object.fromEntries(Object.entries(servers).map(([name, server]) => [name, { server, bodies }]));
  };
  const rates = await alternate(start, async (cases) => {
    warmQueries += counter.take();
    renders += await cases[UNCACHED].server.metric('renders_total');
  });
  counter.close();

  console.log(
    `\nOne page of ${bodies[0].length} bytes, three layouts deep, with twelve placeholders and two components.`,
  );
  const ratios = Object.fromEntries(
    Object.entries(rates).map(([name, own]) => [name, ratioOf(own, rates[BARE])]),
  );
  console.table(
    Object.entries(ratios).map(([server, { ratio, low, high }]) => ({
      server,
      'requests/s': Math.round(median(rates[server])),
      'to bare': rounded(ratio),
      'middle half of rounds': `${rounded(low)} to ${rounded(high)}`,
    })),
  );
  verdict('Output cache on, 0.85 of bare', rounded(ratios[CACHED].ratio), ratios[CACHED].ratio >= 0.85);
  verdict('Output cache off, 0.40 of bare', rounded(ratios[UNCACHED].ratio), ratios[UNCACHED].ratio >= 0.4);
  verdict('Output cache off, no query', `${warmQueries} in ${renders} renders`, warmQueries === 0);
  verdict('First request after a start, at most 2 queries', firstQueries, firstQueries <= 2);
}
