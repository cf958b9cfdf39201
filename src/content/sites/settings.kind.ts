import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { PAGES_NOW_AND_SCHEDULED, SCHEDULED_REVISIONS } from '../../core/items/scheduled.js';
import { DataKind } from '../../core/publishing/data-kind.js';
import { trySamplePages } from '../../core/publishing/sample-pages.js';
import { referencesInValues } from '../../core/references/references.js';
import { carrySettings } from '../../core/renames/carry-rename.js';
import { type Site, siteData } from '../../core/site/site.js';
import { compileAhead } from '../../core/templates/compile-ahead.js';
import { tryTemplate } from '../../core/templates/trials.js';
import { updateSiteRow, type Work } from '../../core/work/work.js';
import { ANY_NAME, listNames } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { paced } from '../../platform/threads/turns.js';
import { SettingsFile, SiteSettings, UpdateSettings } from './site.schemas.js';

/** The key of the one item that each site has. */
export const SETTINGS_KEY = 'site';

/** The site's row has a copy of what is live, since every call reads it. Host names are no part of this: sites share them out. */
export const settingsKind = new DataKind<SiteSettings>({
  type: 'settings',
  noun: 'site settings',
  route: 'site-settings/:name',
  editedBy: 'administrator',
  schema: SiteSettings,
  bodies: { update: UpdateSettings },
  without: ['delete'],
  problems: ['unknown-locale', 'template'],
  nameOf: ({ name }) => name,
  keyOf: () => SETTINGS_KEY,
  references: ({ settings }) => referencesInValues(settings),
  knownAs: ({ settings }) => [...Object.keys(settings), ANY_NAME].map((key) => ({ type: 'setting', key })),
  isSiteWide: true,
  siteWith: (site, { after }) => ({ ...site, ...after }),
  fromBody: (_, body: Partial<SiteSettings>, previous) =>
    Promise.resolve(checkLocales({ ...(previous as SiteSettings), ...body })),
  // A setting's value, such as a key for analytics, is each server's own. The file's is only its first.
  portable: {
    folder: 'settings',
    names: z.literal(SETTINGS_KEY),
    schema: SettingsFile,
    nameOf: () => SETTINGS_KEY,
    toFile(_, [{ locales, defaultLocale, fallbacks, timeZone, settings }]) {
      const file = { locales, defaultLocale, fallbacks, timeZone, settings };
      return isDeepStrictEqual(file, SettingsFile.parse({})) ? undefined : file;
    },
    fromFile: (_, file: SettingsFile, { previous }) =>
      previous.map((old) => {
        const kept = Object.entries(old.settings).filter(([key]) => Object.hasOwn(file.settings, key));
        return checkLocales({ ...old, ...file, settings: { ...file.settings, ...Object.fromEntries(kept) } });
      }),
    compared: (file: SettingsFile) => ({ ...file, settings: Object.keys(file.settings).sort() }),
    foresee: (site, { locales }) => ({ ...site, locales }),
    background: {
      namesFor: () => [SETTINGS_KEY],
      fill(target: SettingsFile, source: SettingsFile, needs) {
        const isNeeded = (type: string, key: string): boolean =>
          needs.some((need) => need.type === type && [key, ANY_NAME].includes(need.key));
        const locales = source.locales.filter(
          (locale) => isNeeded('locale', locale) && !target.locales.includes(locale),
        );
        const fallbacks = Object.entries(source.fallbacks).filter(([locale]) => locales.includes(locale));
        const settings = Object.entries(source.settings).filter(([key]) => isNeeded('setting', key));
        return {
          ...target,
          locales: [...target.locales, ...locales],
          fallbacks: { ...target.fallbacks, ...Object.fromEntries(fallbacks) },
          settings: { ...Object.fromEntries(settings), ...target.settings },
        };
      },
    },
  },
  async apply(work, [change]) {
    if (change?.after === undefined)
      throw Problem.of('wrong-state', "A site's settings cannot be unpublished.");
    const { locales, ...columns } = checkLocales(change.after);
    await storeLocales(work, locales);
    await updateSiteRow(work, columns);
  },
  async settle(work, [change], states) {
    const before = { ...work.site, ...change?.before };
    await checkLocalesKept(work, states.includes('draft'));
    await carrySettings(work, before.settings, work.site.settings);
    await checkStillRenders(work, before);
  },
});

export function checkLocales(settings: SiteSettings): SiteSettings {
  const { defaultLocale, fallbacks } = settings;
  const locales = [...new Set(settings.locales)];
  if (!locales.includes(defaultLocale)) {
    const detail = `The default locale "${defaultLocale}" must be among the locales, which are ${listNames(locales)}.`;
    throw Problem.of('unknown-locale', detail, { field: 'defaultLocale' });
  }
  const stranger = Object.entries(fallbacks)
    .flat()
    .find((locale) => !locales.includes(locale));
  if (stranger === undefined) return { ...settings, locales };
  const detail = `A fallback names "${stranger}", and the site's locales are ${listNames(locales)}.`;
  throw Problem.of('unknown-locale', detail, { field: 'fallbacks' });
}

export async function storeLocales({ db, site }: Work, locales: readonly string[]): Promise<void> {
  await db.siteLocale.deleteMany({ where: { siteId: site.id } });
  await db.siteLocale.createMany({
    data: locales.map((code, position) => ({ siteId: site.id, code, position })),
  });
}

async function checkLocalesKept({ db, site }: Work, doDraftsCount: boolean): Promise<void> {
  const [user] = await db.$queryRaw<{ id: string; path: string; locale: string }[]>`
    SELECT p.id, r.path, r.locale FROM ${PAGES_NOW_AND_SCHEDULED}
    WHERE p.site_id = ${site.id}::uuid AND p.deleted_at IS NULL AND r.locale <> ALL(${site.locales}::text[])
      AND (${doDraftsCount}::boolean OR r.id = p.published_revision_id OR r.id IN (${SCHEDULED_REVISIONS})) LIMIT 1`;
  if (user === undefined) return;
  const detail = `The locale "${user.locale}" cannot be removed: pages such as "${user.path}" use it.`;
  throw Problem.of('in-use', detail, {
    field: 'locales',
    users: [{ type: 'page', id: user.id, name: user.path }],
  });
}

/** Templates read the site's settings, so a change to them is tried as a publish would be. */
async function checkStillRenders(work: Work, before: Site): Promise<void> {
  const { live: library } = await work.design();
  const [ids, site] = [[...library.components.keys(), ...library.layouts.keys()], siteData(work.site)];
  await compileAhead(library, ids);
  for await (const id of paced(ids)) tryTemplate(library, id, site);
  await trySamplePages(work, ids, { site: siteData(before), library }, { site, library });
}
