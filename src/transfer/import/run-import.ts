/** An import from start to end: find the site, convert it, store its bytes, and save it all in one transaction. */
import { goLive } from '../../changes/releases/go-live.js';
import { fileKind } from '../../content/files/file.kind.js';
import { stringKind } from '../../content/languages/string.kind.js';
import { menuKind } from '../../content/navigation/menu.kind.js';
import { checkNoRouteAt, parsePagePath } from '../../content/pages/page-paths.js';
import { redirectKind } from '../../content/redirects/redirect.kind.js';
import { isDataType } from '../../core/items/kind.js';
import type { DataKind } from '../../core/publishing/data-kind.js';
import { prepareRelease } from '../../core/publishing/release.js';
import type { Step } from '../../core/publishing/steps.js';
import { findRelease } from '../../core/publishing/stored-release.js';
import { siteData } from '../../core/site/site.js';
import { attempt, type Work } from '../../core/work/work.js';
import { themeKind } from '../../design/themes/theme.kind.js';
import { listNames } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { encodingNamed } from '../../platform/text/decode-text.js';
import type { Conversion, SitePlan } from './conversion/plan.js';
import { type ShortAddress, shortAddresses } from './conversion/short-addresses.js';
import { findNamedFiles, planFiles } from './conversion/static-files.js';
import { convertHtmlSite } from './html-site/convert-html-site.js';
import { endImport } from './import-log.js';
import { type Job, list } from './job.js';
import { chooseSite } from './reading/choose-site.js';
import { addressOf, resolvePath, type SourceFolder } from './reading/source-folder.js';
import { TextReader } from './reading/text-reader.js';
import { EarlierItems, withdrawOtherMenus } from './saving/earlier-items.js';
import { saveData, type WantedData } from './saving/save-data.js';
import { savePages } from './saving/save-pages.js';
import { nameGiver, saveTemplates } from './saving/save-templates.js';
import { addressValues, fileValues, menuValues, stringValues, widenSite } from './saving/save-values.js';
import { adviceOn, type StoredFiles, storeFiles } from './saving/store-files.js';
import { convertWebForms } from './web-forms/index.js';

interface Converted {
  readonly plan: SitePlan;
  readonly stored: StoredFiles;
  readonly addresses: readonly ShortAddress[];
}

export async function runImport(job: Job, archive: SourceFolder): Promise<void> {
  const { options, report, workspace, call } = job;
  job.progress('reading');
  const folder = await chooseSite(job, archive);
  const { conversion, server } = await workspace.read(call, async (work) => ({
    conversion: await conversionFor(job, work, archive, folder),
    server: work,
  }));
  const plan = await (job.findings.kind === 'html' ? convertHtmlSite : convertWebForms)(conversion);
  const named = await findNamedFiles(conversion, plan);
  const files = await planFiles(conversion, plan, named);
  refuseIfStrict(job);
  const stored = await storeFiles(job, files, server, conversion.reader.codePage);
  const converted = { plan, stored, addresses: shortAddresses(plan, named.addresses, conversion) };

  await workspace.write(call, async (work) => {
    const failure = await attempt(work, options.dryRun !== true, () => save(job, work, converted));
    if (failure !== undefined) throw failure;
    await endImport(work.db, job.id, 'done', job.findings, report.list());
  });
}

/** It uses no more of `work` than its settings once this has returned. */
async function conversionFor(
  job: Job,
  work: Work,
  archive: SourceFolder,
  folder: SourceFolder,
): Promise<Conversion> {
  const { report, options } = job;
  return {
    folder,
    archive,
    root: job.findings.root ?? '',
    report,
    reader: new TextReader(report, encodingNamed(options.encoding ?? '')),
    site: siteData(work.site),
    basePath: work.basePath,
    master: options.master && resolvePath(options.master, ''),
    assumesPublic: options.assumePublic === true,
    nameFor: nameGiver(await work.design(), await EarlierItems.of(work)),
    pathFor(file) {
      try {
        const { path } = parsePagePath(work, addressOf(file));
        checkNoRouteAt(work, path);
        return path;
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        report.error(
          error.code,
          { file },
          `It is left out. ${error.message} ${adviceOn(error, file, work.adminPath)}`,
        );
        return undefined;
      }
    },
    progress: (step, done, total) => {
      job.progress(step, done, total);
    },
  };
}

async function save(job: Job, work: Work, { plan, stored, addresses }: Converted): Promise<void> {
  const themes = await widenSite(job, work, plan);
  const earlier = await EarlierItems.of(work);
  const templates = await saveTemplates(
    job,
    work,
    plan,
    stored.files.flatMap(({ asset }) => asset ?? []),
    earlier,
  );
  const pages = await savePages(job, work, plan, earlier);
  const sources = { addresses, pageIds: pages.ids, files: stored.files };
  const saveAll = <Content extends object>(
    kind: DataKind<Content>,
    wanted: WantedData<Content>[],
  ): Promise<Step[]> => saveData(job, work, earlier, kind, wanted);
  const files = await saveAll(fileKind, await fileValues(work, stored, templates.assetIds));
  const menus = await saveAll(menuKind, menuValues(plan, sources));
  if (plan.pages.some(({ heldBack }) => heldBack === 'private')) await withdrawOtherMenus(work, menus);
  const steps = [
    ...[templates.steps, pages.steps, files, menus].flat(),
    ...(await saveAll(redirectKind, await addressValues(job, work, plan, sources))),
    ...(await saveAll(stringKind, stringValues(work, plan))),
    ...(await saveAll(themeKind, themes)),
  ];
  reportRest(job, plan, stored, earlier);

  if (steps.length > 0) await release(job, work, steps);
  refuseIfStrict(job);
  await work.audit('import.run', job.id, {
    name: job.options.name ?? 'a site',
    release: job.findings.release,
  });
}

/** One that is refused, as when it would strand other pages' content, waits like one that was not to be published. */
async function release(job: Job, work: Work, steps: readonly Step[]): Promise<void> {
  const { options, findings } = job;
  const name = options.name === undefined ? 'Import' : `Import of ${options.name}`;
  const id = await prepareRelease(work, name, steps, { import: job.id });
  if (options.dryRun !== true) findings.release = id;
  if (options.publish !== true && options.dryRun !== true) return;

  job.progress('publishing');
  const failure = await attempt(work, true, async () =>
    goLive(work, await findRelease(work, id), { overtake: options.overtake }),
  );
  if (failure === undefined) return;
  const problem = Problem.from(failure);
  if (problem === undefined) throw failure;
  // The advice that follows the cause is for callers of the API.
  const cause = problem.message.replace(
    /(?<=no placeholder|would not be shown|is to publish at \S+Z)[.,].*/s,
    '.',
  );
  const message = `The import can be saved as drafts, but its release cannot go live as it is. ${cause} Open the release to decide.`;
  job.report.error(problem.code, { file: '' }, message);
}

/** Lists the files that came to nothing, the private ones, and what earlier imports had that this one lacks. */
function reportRest(job: Job, plan: SitePlan, { files }: StoredFiles, earlier: EarlierItems): void {
  const planned = [...plan.pages, ...plan.layouts, ...plan.components];
  const converted = new Set(planned.map(({ file }) => file));
  for (const file of [...plan.texts.keys()].filter((path) => !converted.has(path))) {
    const type = /\.master$/i.test(file) ? 'layout' : /\.ascx$/i.test(file) ? 'component' : 'page';
    list(job, { type, id: null, name: file, file, outcome: 'skipped' });
  }
  for (const { file, reason } of files)
    if (reason !== undefined)
      job.report.inform(
        'private-file',
        { file: file.path },
        `It is not served until it is published under Files. ${reason}`,
      );
  const keys = new Set(planned.map(({ key }) => key));
  const gone = earlier.all.filter(
    ({ type, key, isDeleted }) => type !== 'asset' && !isDataType(type) && !isDeleted && !keys.has(key),
  );
  if (gone.length > 0)
    job.report.inform(
      'not-in-import',
      { file: '' },
      `An earlier import had ${listNames(
        gone,
        10,
      )}, and this one does not. An import deletes nothing: do that by hand.`,
    );
}

function refuseIfStrict({ options, report }: Job): void {
  const errors = options.strict === true ? report.list().filter(({ severity }) => severity === 'error') : [];
  const [first] = errors;
  if (first === undefined) return;
  const place = [first.file, first.line === null ? '' : `line ${first.line}`].filter(Boolean).join(', ');
  const others = errors.length === 1 ? '' : ` There are ${errors.length - 1} more.`;
  throw Problem.inInput(
    first.code,
    `Nothing was imported, since the import is strict and has an error${place && ` in ${place}`}: ${first.message}${others}`,
  );
}
