/** The part of an import that has no drafts: files, menus, redirects, strings and themes. Its release carries them. */
import { isDeepStrictEqual } from 'node:util';
import { addContents, findContents } from '../../content/files/file-contents.js';
import { updateSite } from '../../content/sites/site.operations.js';
import { type FileValue, stringKey } from '../../core/publishing/value-stores.js';
import { currentValues, type ValueChange } from '../../core/publishing/values.js';
import type { Work } from '../../core/work/work.js';
import { MOST_STYLESHEETS, MOST_THEMES } from '../../design/themes/theme.schemas.js';
import { encodeUrl } from '../../engine/index.js';
import type { SitePlan } from './conversion/plan.js';
import type { Outcome } from './import.schemas.js';
import { count, type Job } from './job.js';
import { addressOf } from './reading/source-folder.js';
import type { StoredFiles } from './saving/store-files.js';

const MOST_LOCALES = 200;

export interface WantedValue extends ValueChange {
  readonly name: string;
  readonly file: string;
}

/** Adds the locales and themes that the site lacks, at once: drafts must be able to name them, and visitors see neither. */
export async function widenSite({ report }: Job, work: Work, plan: SitePlan): Promise<Work> {
  const { site } = work;
  const locales = [
    ...new Set([...site.locales, ...[...plan.pages, ...plan.strings].map(({ locale }) => locale)]),
  ].slice(0, MOST_LOCALES);
  const added = themeValues(plan).filter(({ key }) => !Object.hasOwn(site.themes, key));
  const themes = Object.fromEntries(
    [
      ...Object.entries(site.themes),
      ...added.map(({ key, after }) => [key, after as string[]] as const),
    ].slice(0, MOST_THEMES),
  );
  for (const [name, stylesheets] of plan.themes) {
    if (stylesheets.length > MOST_STYLESHEETS || !Object.hasOwn(themes, name))
      report.warn(
        'limit-reached',
        { file: stylesheets[0] ?? '' },
        `A site may have ${MOST_THEMES} themes of ${MOST_STYLESHEETS} stylesheets, so "${name}" is not whole. Link the rest from a layout.`,
      );
  }
  const isSame = locales.length === site.locales.length && added.length === 0;
  if (!isSame) await updateSite(work, { locales, themes: themes as Record<string, string[]> });
  return work;
}

export function themeValues({ themes }: SitePlan): WantedValue[] {
  return Array.from(themes, ([name, stylesheets]) => ({
    kind: 'theme',
    key: name,
    name,
    file: stylesheets[0] ?? '',
    after: stylesheets.slice(0, MOST_STYLESHEETS).map((path) => `~${encodeUrl(addressOf(path))}`),
  }));
}

export function stringValues(work: Work, { strings }: SitePlan): WantedValue[] {
  return strings
    .filter(({ locale }) => work.site.locales.includes(locale))
    .map(({ locale, source, text }) => ({
      kind: 'string',
      key: stringKey(locale, source),
      name: `${source} (${locale})`,
      file: '',
      after: text,
    }));
}

export async function fileValues(
  work: Work,
  { files, blobIds }: StoredFiles,
  assetIds: ReadonlyMap<string, string>,
): Promise<WantedValue[]> {
  await addContents(work, blobIds);
  const contentIds = await findContents(
    work,
    files.map(({ hash }) => hash),
  );
  return files.map(({ address: { path, key }, file, asset, hash, type, isPrivate }) => {
    const source =
      asset === undefined
        ? { contentId: contentIds.get(hash) ?? null, assetId: null }
        : { contentId: null, assetId: assetIds.get(asset.key) ?? null };
    const after: FileValue = {
      path,
      type: asset === undefined ? type : 'text/css; charset=utf-8',
      ...source,
      published: !isPrivate,
    };
    return { kind: 'file', key, name: path, file: file.path, after };
  });
}

/** Keeps the releases of earlier imports that still wait from serving a private file, or a menu that names a private page. */
export async function amendWaitingReleases(
  { db, site }: Work,
  wanted: readonly WantedValue[],
): Promise<void> {
  const guarded = wanted.filter(({ kind, after }) => kind === 'file' && !(after as FileValue).published);
  await db.$executeRaw`
    DELETE FROM release_values v USING releases r,
      jsonb_to_recordset(${JSON.stringify(guarded)}::jsonb) AS wanted(kind text, key text, after jsonb)
    WHERE r.id = v.release_id AND r.site_id = ${site.id}::uuid AND r.options ? 'import'
      AND r.status NOT IN ('published', 'cancelled')
      AND v.kind::text = wanted.kind AND v.key = wanted.key AND v.after <> wanted.after`;
}

/** The changes that the release is to make. What a person has set, or removed since an import, is kept. */
export async function chooseValues(
  job: Job,
  work: Work,
  wanted: readonly WantedValue[],
): Promise<ValueChange[]> {
  const current = await currentValues(work, wanted);
  const rows = await work.db.$queryRaw<{ id: string; values: unknown[]; isStanding: boolean }[]>`
    SELECT kind || ' ' || key AS id, jsonb_agg(DISTINCT after) AS values,
      bool_or(r.status = 'published' AND NOT EXISTS (SELECT FROM releases WHERE rollback_of_id = r.id)) AS "isStanding"
    FROM release_values JOIN releases r ON r.id = release_id
    WHERE r.site_id = ${work.site.id}::uuid AND r.options ? 'import' GROUP BY kind, key`;
  const imported = new Map(rows.map((row) => [row.id, row]));

  return wanted.flatMap(({ kind, key, name, file, after }) => {
    const [now, earlier] = [current({ kind, key }), imported.get(`${kind} ${key}`)];
    const isPersons =
      now === null
        ? earlier?.isStanding === true
        : earlier?.values.some((value) => isDeepStrictEqual(value, now)) !== true;
    let outcome: Outcome = isDeepStrictEqual(now, after) ? 'unchanged' : now === null ? 'created' : 'updated';
    if (outcome !== 'unchanged' && isPersons) {
      const overwrites = job.options.overwrite === true;
      const change =
        earlier === undefined
          ? 'was there before the import'
          : `was ${now === null ? 'deleted' : 'changed'} after the last import`;
      const result = overwrites
        ? 'That is undone, and a rollback brings it back.'
        : 'That is kept. To replace it, import with overwrite.';
      job.report.warn('changed-since-import', { file }, `The ${kind} "${name}" ${change}. ${result}`);
      if (!overwrites) outcome = 'kept';
    }
    // A new theme is on the site already. The release notes it, so that a later import knows it for its own.
    const isNewTheme = kind === 'theme' && outcome === 'unchanged' && earlier === undefined;
    count(job, kind, isNewTheme ? 'created' : outcome);
    return outcome === 'created' || outcome === 'updated' || isNewTheme
      ? { kind, key, before: now, after }
      : [];
  });
}
