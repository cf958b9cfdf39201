import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { temporaryFolder } from '../../support/process.js';

/** The built modules, which Node has mostly loaded already for the server. */
export const load = (name) =>
  globalThis.loadNatively(new URL(`../../../dist/${name}.js`, import.meta.url).href);

const modules = ['disk', 'server', 'pull', 'diff', 'push', 'watch'].map(
  (name) => `transfer/git/folder/${name}`,
);
const { Disk, Server, Remote, pull, diff, push, watch } = Object.assign(
  {},
  ...(await Promise.all([...modules, 'host/cli/remote'].map(load))),
);

/** A folder, and the commands' own functions pointed at one site. */
export class Checkout {
  constructor(site, root = temporaryFolder()) {
    Object.assign(this, { site, root, disk: new Disk(root) });
    this.remote = new Remote(site.origin, site.key, site.token, undefined);
    this.server = new Server(this.remote);
  }

  static async of(site, options) {
    const checkout = new Checkout(site);
    await checkout.pull(options);
    return checkout;
  }

  /** The same folder, for another site or token. */
  to(site) {
    return new Checkout(site, this.root);
  }

  /** What CI works in: whatever a push writes there is thrown away. */
  clone(site = this.site) {
    const clone = new Checkout(site);
    cpSync(this.root, clone.root, { recursive: true });
    return clone;
  }

  async pull(options) {
    const { files, ...rest } = await pull(this.disk, this.server, options);
    return { ...rest, files: Object.fromEntries(files.map(({ file, outcome }) => [file, outcome])) };
  }

  diff(options) {
    return diff(this.disk, this.server, options);
  }

  push(options) {
    return push(this.disk, this.server, options);
  }

  /** The error of a push that must fail. */
  async refusal(options) {
    const outcome = await this.push(options).catch((error) => error);
    if (outcome.problems === undefined && outcome.conflicts === undefined)
      throw new Error(`The push was not refused: ${outcome.stack ?? JSON.stringify(outcome)}`);
    return outcome;
  }

  watch() {
    const [events, stopper] = [[], new AbortController()];
    const ended = watch(this.disk, this.server, (event) => events.push(event), stopper.signal);
    return { events, stop: () => (stopper.abort(), ended) };
  }

  read(file) {
    return readFileSync(join(this.root, file), 'utf8');
  }

  /** Null removes a file. */
  write(files) {
    for (const [file, text] of Object.entries(files)) {
      const path = join(this.root, file);
      mkdirSync(dirname(path), { recursive: true });
      if (text === null) rmSync(path);
      else writeFileSync(path, text);
    }
    return this;
  }

  edit(file, from, to) {
    expect(this.read(file)).toContain(from);
    return this.write({ [file]: this.read(file).replace(from, to) });
  }

  files() {
    const paths = readdirSync(this.root, { recursive: true }).sort();
    const files = paths.filter((path) => statSync(join(this.root, path)).isFile());
    return Object.fromEntries(files.map((file) => [file.replaceAll('\\', '/'), this.read(file)]));
  }

  git(...args) {
    const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
    execFileSync('git', [...settings.flatMap((one) => ['-c', one]), ...args], {
      cwd: this.root,
      stdio: 'pipe',
    });
    return this;
  }

  commit() {
    return this.git('init').git('add', '.').git('commit', '--allow-empty', '-m', 'Change');
  }

  /** What is committed, with that many commits of history, or all. */
  gitClone(depth = undefined) {
    const options = depth === undefined ? [] : [`--depth=${depth}`];
    return new Checkout(this.site).git('clone', ...options, pathToFileURL(this.root).href, '.');
  }
}
