import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { adminHostTest } from '../../core/site/admin-host.js';
import { loadSites, type Site } from '../../core/site/site.js';
import { TOPICS } from '../../core/site/topics.js';
import { Design } from '../../core/templates/design.js';
import { updateSiteRow, type Work } from '../../core/work/work.js';
import { checkAssetsLive, type Theme, themeKind } from '../../design/themes/theme.kind.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import { type Actor, grantsOf, hasRole } from '../../platform/http/actor.js';
import { type List, pageInMemory } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';
import { checkLocales, SETTINGS_KEY, settingsKind, storeLocales } from './settings.kind.js';
import type { CreateSite, SiteQuery, UpdateSite } from './site.schemas.js';

export async function listSites(db: Db, actor: Actor, query: SiteQuery): Promise<List<Site>> {
  const { role, siteRoles } = grantsOf(actor);
  const visible = role === null ? Prisma.sql`key = ANY(${[...siteRoles.keys()]}::text[])` : Prisma.sql`true`;
  return pageInMemory(await loadSites(db, visible), query, 'key');
}

/** Runs on the default site, whose lock makes creations take turns. */
export async function createSite(work: Work, input: CreateSite): Promise<Site> {
  const { key, hosts = [], themes = {}, ...given } = input;
  if ((await work.db.site.count({ where: { key } })) > 0) {
    throw Problem.of('name-taken', `There is already a site with the key "${key}".`, { field: 'key' });
  }
  const defaultLocale = input.defaultLocale ?? input.locales?.[0] ?? 'en';
  const usual = {
    timeZone: 'UTC',
    settings: {},
    origin: null,
    robots: '',
    fallbacks: {},
    locales: [defaultLocale],
  };
  const content = checkLocales({ ...usual, ...given, defaultLocale });
  const { locales, ...columns } = content;
  const site: Site = { ...content, id: randomUUID(), key, hosts: [...new Set(hosts)], themes, version: 1 };
  await work.db.site.createMany({ data: { ...columns, id: site.id, key, themes } });

  const own = work.withSite(site);
  await storeLocales(own, locales);
  await storeHosts(own, hosts);
  await settingsKind.recordAsLive(own, { content });
  for (const theme of themesIn(themes)) {
    checkAssetsLive(new Design([], [], []), theme);
    await themeKind.recordAsLive(own, { content: theme });
  }
  // In the new site's log: the default site's is read by people who may not know of this one.
  await own.audit('site.create', site.id, { name: key });
  work.notices.push({
    siteId: site.id,
    topics: [TOPICS.everything],
    tookHost: hosts.length > 0,
  });
  return site;
}

/** Live at once. The settings and the themes are items, so a change to either is a release. */
export async function updateSite(work: Work, input: UpdateSite): Promise<Site> {
  const { site } = work;
  await checkVersion(work.call, site, { current: () => site });
  const { hosts = site.hosts, themes, ...changes } = input;
  if (!isDeepStrictEqual(hosts, site.hosts)) {
    checkMayClaimHosts(work.actor);
    await storeHosts(work, hosts);
    await updateSiteRow(work, {});
  }
  const item = await settingsKind.find(work, SETTINGS_KEY);
  const content = checkLocales({ ...settingsKind.contentOf(item), ...changes });
  await settingsKind.save(work, [{ item, content }], {}, "Change the site's settings");
  if (themes !== undefined) {
    const items = await themeKind.findByKeys(work, Object.keys({ ...site.themes, ...themes }));
    const edits = themesIn(themes).map((theme) => ({ item: items.get(theme.name), content: theme }));
    const gone = Object.keys(site.themes).flatMap((name) =>
      Object.hasOwn(themes, name) ? [] : (items.get(name) ?? []),
    );
    await themeKind.save(work, edits, {}, "Change the site's themes", gone);
  }
  await work.audit('site.update', site.id, { name: site.key, fields: Object.keys(input) });
  return work.site;
}

function themesIn(themes: NonNullable<UpdateSite['themes']>): Theme[] {
  return Object.entries(themes).map(([name, stylesheets]) => ({ name, stylesheets }));
}

/** Claiming a host takes its visitors from the default site, and a refusal names the site that has it. */
function checkMayClaimHosts(actor: Actor): void {
  if (hasRole(grantsOf(actor), 'administrator')) return;
  throw Problem.of('forbidden', 'Changing host names takes the administrator role on every site.', {
    field: 'hosts',
  });
}

export function checkNotAdminHost({ hosts = [] }: UpdateSite, options: ServerOptions): void {
  const host = hosts.find(adminHostTest(options.adminOrigin));
  if (host === undefined) return;
  throw Problem.of('host-taken', `"${host}" is the admin's own host, which serves no site.`, {
    field: 'hosts',
  });
}

async function storeHosts(work: Work, hosts: readonly string[]): Promise<void> {
  const siteId = work.site.id;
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
