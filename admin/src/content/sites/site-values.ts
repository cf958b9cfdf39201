import { api, type Schemas, send, sendTagged } from '../../app/api/client';
import type { Site } from '../../app/shell/site';
import type { Opened } from '../../changes/drafts/use-opened';
import { readItem } from '../../changes/history/revisions';
import { isSame } from '../../editors/drafts/merge';
import { blameHost, hostsIn } from './hosts';

export interface Setting {
  /** Tells rows apart while their names are typed. */
  readonly id: number;
  readonly name: string;
  readonly value: string;
}

export type Settings = Schemas['SiteSettings'];
export type Languages = Pick<Site, 'locales' | 'defaultLocale' | 'fallbacks'>;

/** A site as its form holds it. */
export type SiteValues = Languages &
  Record<'name' | 'hosts' | 'origin' | 'timeZone' | 'robots', string> & { settings: Setting[] };

type Changes = Omit<Schemas['UpdateSite'], 'themes'>;

const FIELD_NAMES: Record<keyof Changes, string> = {
  name: 'the name',
  hosts: 'the host names',
  origin: 'the origin',
  timeZone: 'the time zone',
  robots: 'the rules for robots',
  settings: 'the values for templates',
  locales: 'the languages',
  defaultLocale: 'the default language',
  fallbacks: 'the fallbacks',
};
const FIELDS = Object.keys(FIELD_NAMES) as (keyof Changes)[];

export function valuesOf(site: Site): SiteValues {
  const { name, timeZone, robots, locales, defaultLocale, fallbacks } = site;
  const settings = Object.entries(site.settings)
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([key, value], id) => ({ id, name: key, value }));
  const [hosts, origin] = [site.hosts.join('\n'), site.origin ?? ''];
  return { name, hosts, origin, timeZone, robots, locales, defaultLocale, fallbacks, settings };
}

/** Only the fields that differ, so that saving leaves other people's changes to the rest alone. */
export function changesTo(site: Site, values: SiteValues): Changes {
  const filled = values.settings.filter(({ name, value }) => name !== '' || value !== '');
  const wanted: Changes = {
    ...values,
    hosts: hostsIn(values.hosts),
    origin: values.origin.trim() || null,
    settings: Object.fromEntries(filled.map(({ name, value }) => [name, value])),
  };
  return Object.fromEntries(
    FIELDS.filter((field) => !isSame(wanted[field], site[field])).map((field) => [field, wanted[field]]),
  );
}

/**
 * Refuses to replace what someone else has changed since `seen`. `onClash` gets the newer site, to be passed
 * as `seen` when the author insists.
 */
export async function saveSite(
  opened: Opened<Settings>,
  seen: Site,
  { hosts, ...settings }: Changes,
  asDraft: boolean,
  onClash: (newer: Site) => void,
): Promise<Site> {
  if (asDraft && hosts !== undefined)
    throw new Error('Host names cannot wait in a draft. Save them by themselves, in what is live.');
  const path = { key: seen.key };
  const [site, stored] = await Promise.all([
    sendTagged(api.GET('/api/sites/{key}', { params: { path } })),
    readItem<Settings>(opened.item, asDraft),
  ]);
  const current = withSettings(site.resource, stored.resource);
  const body = hosts === undefined ? settings : { ...settings, hosts };
  const clashes = FIELDS.filter((field) => field in body && !isSame(current[field], seen[field]));
  if (clashes.length > 0) {
    onClash(current);
    const what = new Intl.ListFormat('en').format(clashes.map((field) => FIELD_NAMES[field]));
    throw new Error(`Someone changed ${what} meanwhile. Save again to replace that, or reload to see it.`);
  }
  if (hosts === undefined)
    return withSettings(current, (await opened.save(body, stored.etag, asDraft)).resource);
  const params = { path, header: { 'If-Match': site.etag } };
  return send(api.PATCH('/api/sites/{key}', { params, body })).catch(blameHost(hosts));
}

/** The site as it is with these settings, which may be a draft. Its host names are no part of them. */
export function withSettings(site: Site, settings: Settings): Site {
  return { ...site, ...settings, id: site.id };
}
