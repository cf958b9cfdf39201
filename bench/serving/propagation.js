// How long a publish on one node takes to show on another.
import { setTimeout as delay } from 'node:timers/promises';
import { createSite, ROOT_SOURCE } from '../site.js';
import { median, percentile, rounded, verdict } from '../support.js';

const PUBLISHES = 200;

export async function benchPropagation(lab) {
  const { url } = await lab.database('two_nodes');
  const writer = await lab.masterpage(url);
  await createSite(writer.api);
  const reader = await lab.masterpage(url);
  const shows = async ({ origin }, mark) => (await (await fetch(origin)).text()).includes(mark);

  const delays = [];
  let stale = 0;
  for (let round = 0; round < PUBLISHES; round++) {
    const mark = `<!-- ${round} -->`;
    await writer.api('PATCH', '/api/layouts/root', { source: ROOT_SOURCE + mark });
    // From the moment that the publish is asked for, since its commit cannot be seen from here.
    const start = performance.now();
    const published = writer.api('POST', '/api/layouts/root/publish').then(() => shows(writer, mark));
    while (!(await shows(reader, mark))) await delay(1);
    delays.push(performance.now() - start);
    if (!(await published)) stale++;
  }
  await Promise.all([writer.close(), reader.close()]);

  console.log(
    `\n${PUBLISHES} publishes of the root layout, from the call on one node to the new page on another.`,
  );
  const p99 = percentile(delays, 0.99);
  verdict(
    'Seen on another node, p99 under 100 ms',
    `${rounded(p99, 1)} ms, median ${rounded(median(delays), 1)} ms`,
    p99 < 100,
  );
  verdict("Seen on the writer's node at once", `${stale} stale answers`, stale === 0);
}
