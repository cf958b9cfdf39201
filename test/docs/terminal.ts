import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ADMIN_TOKEN } from '../support/app.js';
import { cli, PROJECT_ROOT, spawnMasterpage, temporaryFolder } from '../support/process.js';

const MASTERPAGE = `masterpage() { ${cli()
  .map((word) => `'${word}'`)
  .join(' ')} "$@"; }`;
const SHOWS = /^# shows: (.*)$/gm;
const CUT = '<cut>';

/** A reader's shell, in a new folder that has the package installed, with `origin` for the manual's server. */
export class Terminal {
  folder = temporaryFolder();

  constructor(origin, env = {}) {
    Object.assign(this, { origin, env: { MASTERPAGE_ADMIN_TOKEN: ADMIN_TOKEN, ...env } });
    this.write({ 'package.json': '{ "type": "module" }' });
    mkdirSync(this.path('node_modules'));
    symlinkSync(PROJECT_ROOT, this.path('node_modules/masterpage-cms'));
    for (const scope of ['@nestjs', '@types'])
      symlinkSync(join(PROJECT_ROOT, 'node_modules', scope), this.path(`node_modules/${scope}`));
  }

  path(file) {
    return join(this.folder, file);
  }

  write(files) {
    for (const [file, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(file)), { recursive: true });
      writeFileSync(this.path(file), content);
    }
    return this;
  }

  /** Gives what a script prints. Each command must succeed, and print what a "# shows:" line after it says. */
  async run(source, replacements = {}) {
    const script = Object.entries({ 'http://127.0.0.1:3000': this.origin, ...replacements }).reduce(
      (text, [from, to]) => text.replaceAll(from, to),
      source,
    );
    const addresses = script.match(/\w+:\/\/[^\s'"]+|localhost/g) ?? [];
    const own = [this.origin, ...Object.values(replacements)];
    // An example must reach nothing but what the test has started.
    expect(addresses.filter((address) => !own.some((start) => address.startsWith(start)))).toEqual([]);

    const lines = [MASTERPAGE, script.replace(SHOWS, `echo '${CUT}'`)];
    const command = ['bash', '-e', '-o', 'pipefail', '-c', lines.join('\n')];
    const outcome = await spawnMasterpage(this.env, { command, cwd: this.folder }).ended;
    if (outcome.code !== 0) throw new Error(`Exit code ${outcome.code}:\n${outcome.stdout}${outcome.stderr}`);
    expect(outcome.stdout.split(CUT).slice(0, -1)).toEqual(
      Array.from(script.matchAll(SHOWS), ([, text]) => expect.stringContaining(text)),
    );
    return outcome.stdout;
  }
}
