// Two nodes on a Postgres of their own, and the faults that befall them.
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { startEmbeddedPostgres } from '../../dist/platform/database/embedded/embedded-postgres.js';
import { readPidFile } from '../../dist/platform/database/embedded/leftovers.js';

const OUTAGE_MS = 2_000;
const RECOVERY_PATIENCE_MS = 30_000;
const MEMORY_PROBE = `--expose-gc --import=${new URL('memory-probe.js', import.meta.url).href}`;

export class Cluster {
  /** It lives through the whole run, so its memory tells of leaks. */
  survivor = { name: 'the survivor' };
  victim = { name: 'the victim' };
  nodes = [this.survivor, this.victim];
  /** The survivor's. */
  memory = [];
  #postgres;
  // The worst that an operator can choose: an immediate stop then loses what a server does not insist on keeping.
  #settings = { synchronous_commit: 'off', wal_writer_delay: '10s' };

  constructor(lab) {
    this.lab = lab;
    this.dataFolder = join(lab.folder, 'soak');
  }

  async start() {
    await this.#startPostgres();
    this.#settings.port = new URL(this.#postgres.url).port;
    this.lab.atClose(() => this.#postgres.stop());
    await this.#startNode(this.survivor, { NODE_OPTIONS: MEMORY_PROBE });
    createInterface(this.survivor.server.output).on('line', (line) => {
      if (line.startsWith('{"memory"'))
        this.memory.push({ at: performance.now(), ...JSON.parse(line).memory });
    });
    await this.#startNode(this.victim);
  }

  async killVictim() {
    const { server } = this.victim;
    // Its port may become another program's, so nothing more is sent there.
    this.victim.server = undefined;
    await server.close('SIGKILL');
    await this.#startNode(this.victim);
  }

  /** SIGINT is Postgres's clean stop. SIGQUIT is immediate, and the next start recovers as from a crash. */
  async restartPostgres(signal) {
    process.kill((await readPidFile(join(this.dataFolder, 'postgres'))).pid, signal);
    await this.#postgres.stop();
    await delay(OUTAGE_MS, undefined, { signal: this.lab.stop });
    await this.#startPostgres();
    for (const { name, server } of this.nodes) {
      const deadline = performance.now() + RECOVERY_PATIENCE_MS;
      while (!(await server.send('GET', '/readyz')).ok) {
        if (performance.now() > deadline) throw new Error(`Postgres is back, but ${name} is not ready.`);
        await delay(100);
      }
    }
  }

  async #startPostgres() {
    const { dataFolder, lab } = this;
    this.#postgres = await startEmbeddedPostgres({ dataFolder, settings: this.#settings, signal: lab.stop });
  }

  async #startNode(node, settings) {
    node.server = await this.lab.masterpage(this.#postgres.url, settings);
  }
}
