// Readers and writers on two nodes, while one of them is killed and Postgres is restarted, again and again.
import { randomInt } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import pLimit from 'p-limit';
import { TaskError } from '../../scripts/lib/task.js';
import { Cluster } from './cluster.js';
import { judgeMemory } from './memory.js';
import { readPage } from './reader.js';
import { createSite } from './site.js';
import { Witness } from './witness.js';
import { KINDS, Writers } from './writers.js';

const SECONDS = { usual: 600, least: 60, most: 3_600 };
const MOST_SECONDS_BETWEEN_FAULTS = 30;
const READERS_PER_NODE = 2;
/** The mean pause after each round, which bounds the load. */
const PAUSE_MS = { read: 20, edit: 500, release: 500, addPage: 4_000, submit: 500, upload: 2_000 };
/** Twice the longest time between a node's reads of the change feed. */
const SETTLE_MS = 1_000;

const killVictim = ({ cluster }) => cluster.killVictim();
const restartPostgres =
  (signal) =>
  ({ cluster, witness }) =>
    witness.duringOutage(() => cluster.restartPostgres(signal));
const FAULTS = [
  ['kill -9 of a node', killVictim],
  ['immediate stop of Postgres', restartPostgres('SIGQUIT')],
  ['kill -9 of a node', killVictim],
  ['clean restart of Postgres', restartPostgres('SIGINT')],
];

export async function benchSoak(lab) {
  const seconds = Number(process.env.SOAK_SECONDS ?? SECONDS.usual);
  if (!(seconds >= SECONDS.least && seconds <= SECONDS.most))
    throw new TaskError(`SOAK_SECONDS must be from ${SECONDS.least} to ${SECONDS.most}.`);
  const cluster = new Cluster(lab);
  await cluster.start();
  const run = { cluster, site: await createSite(cluster.survivor.server.api), witness: new Witness() };
  await delay(SETTLE_MS);

  console.log(`\nSoaking two nodes for ${seconds} seconds.`);
  const ending = new AbortController();
  const load = startLoad(run, ending.signal);
  const faults = injectFaults(run, seconds, lab.stop).finally(() => ending.abort());
  await Promise.all([faults, ...load]);
  const memory = [...cluster.memory];
  await checkOutcome(run);

  report(run);
  const results = [run.witness.judge(), judgeMemory(memory, seconds)];
  if (results.includes(false)) throw new TaskError('The soak failed.');
}

function startLoad(run, ended) {
  const { cluster, site } = run;
  const writers = new Writers(run);
  const anyOf = (list) => list[randomInt(list.length)];
  const repeat = async (name, round) => {
    while (!ended.aborted) {
      await round();
      await delay(randomInt(2 * PAUSE_MS[name]));
    }
  };
  const onEachNode = cluster.nodes.flatMap((node, place) => {
    const ownPages = site.edited.filter((_, index) => index % cluster.nodes.length === place);
    return [
      ...Array.from({ length: READERS_PER_NODE }, () =>
        repeat('read', () => readPage(run, node, anyOf(site.pages))),
      ),
      repeat('edit', () => writers.edit(node, anyOf(ownPages))),
      ...['addPage', 'submit', 'upload'].map((name) => repeat(name, () => writers[name](node))),
    ];
  });
  return [...onEachNode, repeat('release', () => writers.release(anyOf(cluster.nodes)))];
}

/** Resolves when the time is up. The last stretch has no fault. */
async function injectFaults(run, seconds, signal) {
  const stretches = Math.max(FAULTS.length + 1, Math.floor(seconds / MOST_SECONDS_BETWEEN_FAULTS));
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1_000;
  for (let stretch = 1; stretch <= stretches; stretch++) {
    await delay(Math.max(0, (stretch * seconds) / stretches - elapsed()) * 1_000, undefined, { signal });
    if (stretch === stretches) return;
    const [name, inject] = FAULTS[(stretch - 1) % FAULTS.length];
    console.log(`${elapsed().toFixed(0).padStart(6)} s  ${name}`);
    await run.witness.midWrite(run.cluster.victim);
    await inject(run);
  }
}

async function checkOutcome(run) {
  const { cluster, site, witness } = run;
  const { nodes, survivor, victim } = cluster;
  await delay(SETTLE_MS);
  for (const timeline of [site.generations, ...site.edited.map(({ edits }) => edits)]) timeline.settle(nodes);
  for (const page of site.pages) {
    const [one, other] = await Promise.all(nodes.map((node) => readPage(run, node, page)));
    if (one !== other) witness.breach('apart', page.path);
  }
  // The node that did not make a write has it only from Postgres.
  await pLimit(4).map(witness.writes, async ({ kind, node, name, isFoundOn }) => {
    if (!(await isFoundOn((node === survivor ? victim : survivor).server)))
      witness.breach('lost', `The ${kind} ${name}, on ${node.name}`);
  });
  for (const node of nodes)
    for (const kind of KINDS)
      if (countWrites(witness, kind, node) === 0) witness.breach('idle', `No ${kind} on ${node.name}`);
}

function countWrites({ writes }, kind, node) {
  return writes.filter((write) => write.kind === kind && write.node === node).length;
}

function report({ cluster: { nodes }, witness }) {
  const byNode = (kind) =>
    Object.fromEntries(nodes.map((node) => [node.name, countWrites(witness, kind, node)]));
  console.table(Object.fromEntries(KINDS.map((kind) => [kind, byNode(kind)])));
  const { pages, unavailable, cutOff } = witness.counts;
  console.log(
    `${witness.writes.length} writes acknowledged, ${pages} pages checked, ${unavailable} answers of 503, ${cutOff} calls cut off.`,
  );
}
