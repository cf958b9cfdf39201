import { refuseIfUsed } from '../../core/references/dependants.js';
import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { PAGES_NOW_AND_SCHEDULED } from '../../core/items/scheduled.js';
import { trySamplePages } from '../../core/publishing/sample-pages.js';
import { carrySettings } from '../../core/renames/rename-settings.js';
import { adminHostTest } from '../../core/site/admin-host.js';
import { loadSites, type Site, siteData } from '../../core/site/site.js';
import { TOPICS, topicsOfSite } from '../../core/site/topics.js';
import { compileAhead } from '../../core/templates/compile-ahead.js';
import { Design } from '../../core/templates/design.js';
import { checkThemeAssets } from '../../core/templates/theme-assets.js';
import { tryTemplate } from '../../core/templates/trials.js';
import type { Work } from '../../core/work/work.js';
import { listNames } from '../../engine/index.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import { type Actor, authorColumns, grantsOf, hasRole } from '../../platform/http/actor.js';
import { type List, pageInMemory } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';
import { paced } from '../../platform/threads/turns.js';
import type { CreateSite, SiteQuery, UpdateSite } from './site.schemas.js';

export async function listSites(db: Db, actor: Actor, query: SiteQuery): Promise<List<Site>> {
  const { role, siteRoles } = grantsOf(actor);
  const visible = role === null ? Prisma.sql`key = ANY(${[...siteRoles.keys()]}::text[])` : Prisma.sql`true`;
  return pageInMemory(
    await loadSites(db, visible),
    query,
    ({ key }) => key,
    (site) => site,
  );
}

/** Runs on the default site, whose lock makes creations take turns. */
export async function createSite(work: Work, input: CreateSite): Promise<Site> {
  const { key, name, timeZone = 'UTC', settings = {}, themes = {}, origin, robots, fallbacks } = input;
  if ((await work.db.site.count({ where: { key } })) > 0) {
    throw Problem.of('name-taken', `There is already a site with the key "${key}".`, { field: 'key' });
  }
  const id = randomUUID();
  const defaultLocale = input.defaultLocale ?? input.locales?.[0] ?? 'en';
  checkFallbacks(fallbacks ?? {}, input.locales ?? [defaultLocale]);
  checkThemeAssets(new Design([], [], []), themes);
  await work.db.site.createMany({
    data: { id, key, name, defaultLocale, timeZone, settings, themes, origin, robots, fallbacks },
  });
  await storeLocales(work, id, input.locales ?? [defaultLocale], defaultLocale);
  await storeHosts(work, id, input.hosts ?? []);
  // In the new site's log: the default site's is read by people who may not know of this one.
  await work.db.auditEntry.createMany({
    data: {
      siteId: id,
      ...authorColumns(work.actor),
      action: 'site.create',
      subjectId: id,
      details: { name: key },
    },
  });
  const site = await readSite(work, id);
  const tookHost = site.hosts.length > 0;
  work.notices.push({ siteId: id, topics: [TOPICS.everything], surrogateKeys: [], tookHost });
  return site;
}

/** A site has no draft: a change is live at once. */
export async function updateSite(work: Work, input: UpdateSite): Promise<Site> {
  const { site } = work;
  await checkVersion(work.call, site, { current: () => site });
  const { hosts, locales = site.locales, ...columns } = input;
  if (hosts !== undefined && !isDeepStrictEqual(hosts, site.hosts)) checkMayClaimHosts(work.actor);
  await storeLocales(work, site.id, locales, input.defaultLocale ?? site.defaultLocale);
  checkFallbacks(input.fallbacks ?? site.fallbacks, locales);
  await checkThemesUnused(work, input.themes ?? site.themes);
  checkThemeAssets(await work.design(), input.themes);
  if (hosts !== undefined) await storeHosts(work, site.id, hosts);
  await work.db.site.updateMany({ where: { id: site.id }, data: { ...columns, version: { increment: 1 } } });
  await work.audit('site.update', site.id, { name: site.key, fields: Object.keys(input) });
  const changed = await readSite(work, site.id);
  work.announce({
    topics: topicsOfSite(site, changed),
    tookHost: changed.hosts.some((host) => !site.hosts.includes(host)),
  });
  await carrySettings(work.withSite(changed), site.settings, changed.settings);
  work.forgetDesign();
  await checkStillRenders(work, changed);
  return changed;
}

async function checkThemesUnused(work: Work, kept: Site['themes']): Promise<void> {
  for (const key of Object.keys(work.site.themes).filter((name) => !Object.hasOwn(kept, name))) {
    await refuseIfUsed(
      work,
      { references: [{ type: 'theme', key }] },
      `The theme "${key}" cannot be removed`,
    ).catch((error: unknown) => {
      throw Problem.from(error)?.with({ field: 'themes' }) ?? error;
    });
  }
}

/** Claiming a host takes its visitors from the default site, and a refusal names the site that has it. */
function checkMayClaimHosts(actor: Actor): void {
  if (hasRole(grantsOf(actor), 'administrator')) return;
  throw Problem.of('forbidden', 'Changing host names takes the administrator role on every site.', {
    field: 'hosts',
  });
}

/** Templates read the site's settings, so a change to them is tried as a publish would be. */
async function checkStillRenders(work: Work, changed: Site): Promise<void> {
  const { live: library } = await work.design();
  const [ids, site] = [[...library.components.keys(), ...library.layouts.keys()], siteData(changed)];
  await compileAhead(library, ids);
  for await (const id of paced(ids)) tryTemplate(library, id, site);
  await trySamplePages(work, ids, { site: siteData(work.site), library }, { site, library });
}

export function checkNotAdminHost({ hosts = [] }: UpdateSite, options: ServerOptions): void {
  const host = hosts.find(adminHostTest(options.adminOrigin));
  if (host === undefined) return;
  throw Problem.of('host-taken', `"${host}" is the admin's own host, which serves no site.`, {
    field: 'hosts',
  });
}

async function readSite(work: Work, id: string): Promise<Site> {
  const [site] = await loadSites(work.db, Prisma.sql`id = ${id}::uuid`);
  if (site === undefined) throw new Error(`The site ${id} was written, but cannot be read.`);
  return site;
}

async function storeLocales(
  work: Work,
  siteId: string,
  locales: readonly string[],
  defaultLocale: string,
): Promise<void> {
  if (!locales.includes(defaultLocale)) {
    const detail = `The default locale "${defaultLocale}" must be among the locales, which are ${listNames(locales)}.`;
    throw Problem.of('unknown-locale', detail, { field: 'defaultLocale' });
  }
  const [user] = await work.db.$queryRaw<{ id: string; path: string; locale: string }[]>`
    SELECT p.id, r.path, r.locale FROM ${PAGES_NOW_AND_SCHEDULED}
    WHERE p.site_id = ${siteId}::uuid AND p.deleted_at IS NULL AND r.locale <> ALL(${locales}::text[]) LIMIT 1`;
  if (user !== undefined) {
    const detail = `The locale "${user.locale}" cannot be removed: pages such as "${user.path}" use it.`;
    throw Problem.of('in-use', detail, {
      field: 'locales',
      users: [{ type: 'page', id: user.id, name: user.path }],
    });
  }
  await work.db.siteLocale.deleteMany({ where: { siteId } });
  await work.db.siteLocale.createMany({
    data: [...new Set(locales)].map((code, position) => ({ siteId, code, position })),
  });
}

function checkFallbacks(fallbacks: Site['fallbacks'], locales: readonly string[]): void {
  const stranger = Object.entries(fallbacks)
    .flat()
    .find((locale) => !locales.includes(locale));
  if (stranger === undefined) return;
  const detail = `A fallback names "${stranger}", and the site's locales are ${listNames(locales)}.`;
  throw Problem.of('unknown-locale', detail, { field: 'fallbacks' });
}

async function storeHosts(work: Work, siteId: string, hosts: readonly string[]): Promise<void> {
  await work.db.siteHost.deleteMany({ where: { siteId } });
  const data = [...new Set(hosts)].map((host, position) => ({ siteId, host, position }));
  // Inserting first makes this wait for another site that is claiming the same host.
  await work.db.siteHost.createMany({ data, skipDuplicates: true });
  const taken = await work.db.siteHost.findFirst({
    where: { host: { in: [...hosts] }, siteId: { not: siteId } },
    include: { site: true },
  });
  if (taken === null) return;
  throw Problem.of('host-taken', `The site "${taken.site.key}" already answers "${taken.host}".`, {
    field: 'hosts',
  });
}
