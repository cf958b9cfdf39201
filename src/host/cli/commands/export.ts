import type { Exported } from '../../../transfer/static-export/export-site.js';
import { type FindingKind, FINDINGS } from '../../../transfer/static-export/findings.js';
import { explain } from '../archives.js';
import type { CommandSpec } from '../command.js';
import { loadConfig } from '../config-file.js';
import { EXIT } from '../exit-codes.js';
import { withOwnServer } from '../own-server.js';
import { loadLocalSettings } from '../reach-database.js';
import { counted } from '../terminal.js';

const MOST_SHOWN = 8;

export const exportCommand: CommandSpec<{ site: string }> = {
  name: 'export',
  summary: 'write the published site as files, for any static file server',
  examples: [
    ['export --static public', 'the default site, into ./public'],
    ['export --static out --site shop', 'another site'],
  ],
  declare(command) {
    command
      .argument('<folder>', 'a new or empty folder, or that of an earlier export')
      .requiredOption('--static', 'as pages and files; for all of the data, see backup')
      .option('--site <key>', 'the site', 'default');
  },
  async run({ terminal, stop }, { site }, given = '') {
    const { exportSite } = await import('../../../transfer/static-export/export-site.js');
    const { OutputFolder } = await import('../../../transfer/static-export/output-folder.js');
    const settings = loadLocalSettings(terminal);
    const { adminPath, basePath = '' } = settings;
    const folder = await OutputFolder.open(given);
    const namesGuards = (await loadConfig(settings.configFile))?.guards !== undefined;
    const job = { site, namesGuards, adminPath, basePath, signal: stop, progress: terminal.progress };
    const exported = await withOwnServer(settings, stop, {}, (origin, token, databaseUrl) =>
      exportSite({ ...job, origin, token, databaseUrl }, folder),
    ).catch(explain);

    const { pages, redirects, files, consistent, findings } = exported;
    if (!terminal.isJson) for (const warning of warningsOf(exported)) terminal.warn(warning);
    terminal.result(
      exported,
      `Exported ${counted(pages, 'page')}, ${counted(redirects, 'redirect')} and ${counted(files - pages - redirects, 'other file')} to ${folder.path}\n` +
        `Serve that folder at ${basePath}/`,
    );
    if (findings.failed ?? findings.unwritable ?? findings.tooMany) return EXIT.broken;
    return consistent ? EXIT.done : EXIT.conflict;
  },
};

function* warningsOf({ findings, origin, consistent }: Exported): Generator<string> {
  for (const [kind, heading] of Object.entries(FINDINGS)) {
    const subjects = findings[kind as FindingKind] ?? [];
    const more =
      subjects.length > MOST_SHOWN ? [`and ${subjects.length - MOST_SHOWN} more, which --json lists`] : [];
    if (subjects.length > 0) yield [`${heading}:`, ...subjects.slice(0, MOST_SHOWN), ...more].join('\n  ');
  }
  if (origin === null)
    yield 'The site has no origin, so its sitemap, feeds and robots.txt name a stand-in host. Set one in its settings.';
  if (!consistent)
    yield 'The site was published to during each try, so the files may mix two states of it. Export again.';
}
