/** The things with no drafts that a release can change, each as values under keys. */
import { Prisma } from '../../platform/database/database.js';
import { TOPICS } from '../site/topics.js';
import type { Work } from '../work/work.js';

export const VALUE_KINDS = ['file', 'redirect', 'string', 'theme'] as const;

export type ValueKind = (typeof VALUE_KINDS)[number];

/** Under its path key. */
export type FileValue = {
  readonly path: string;
  readonly type: string;
  readonly contentId: string | null;
  readonly assetId: string | null;
  readonly published: boolean;
};

/** Under the key of the path that it answers at. */
export type RedirectValue = {
  readonly path: string;
  readonly pageId: string | null;
  readonly url: string | null;
  readonly urlKey: string | null;
  readonly permanent: boolean;
  readonly automatic: boolean;
  readonly inPlace: boolean;
};

interface ValueStore {
  /** A query for the `key` and `value` of all that the site has. */
  all(site: Prisma.Sql): Prisma.Sql;
  /** `given` is a table of `key` and `value`, in which null removes. */
  write(work: Work, site: Prisma.Sql, given: Prisma.Sql): Promise<unknown>;
  announce(work: Work, keys: readonly string[]): void;
}

/** A string's key. A locale has no space in it. */
export function stringKey(locale: string, source: string): string {
  return `${locale} ${source}`;
}

export const VALUE_STORES: Readonly<Record<ValueKind, ValueStore>> = {
  file: {
    all: (site) => Prisma.sql`
      SELECT key, jsonb_build_object('path', path, 'type', type, 'contentId', content_id, 'assetId', asset_id,
        'published', published) AS value FROM site_files WHERE site_id = ${site}`,
    write: ({ db }, site, given) => db.$executeRaw`
      WITH removed AS (DELETE FROM site_files WHERE site_id = ${site} AND key IN (SELECT key FROM ${given} WHERE value IS NULL))
      INSERT INTO site_files (id, site_id, key, path, type, content_id, asset_id, published)
      SELECT gen_random_uuid(), ${site}, key, file.* FROM ${given},
        jsonb_to_record(value) AS file(path text, type text, "contentId" uuid, "assetId" uuid, published boolean)
      WHERE value IS NOT NULL
      ON CONFLICT (site_id, key) DO UPDATE SET path = excluded.path, type = excluded.type, content_id = excluded.content_id,
        asset_id = excluded.asset_id, published = excluded.published, version = site_files.version + 1, updated_at = now()`,
    announce(work, pathKeys) {
      work.announce({ topics: [TOPICS.files, ...pathKeys.map(TOPICS.address)] });
    },
  },
  redirect: {
    all: (site) => Prisma.sql`
      SELECT from_key AS key, jsonb_build_object('path', from_path, 'pageId', page_id, 'url', url, 'urlKey', url_key,
        'permanent', permanent, 'automatic', automatic, 'inPlace', in_place) AS value FROM redirects WHERE site_id = ${site}`,
    write: ({ db }, site, given) => db.$executeRaw`
      WITH removed AS (DELETE FROM redirects WHERE site_id = ${site} AND from_key IN (SELECT key FROM ${given} WHERE value IS NULL))
      INSERT INTO redirects (id, site_id, from_key, from_path, page_id, url, url_key, permanent, automatic, in_place)
      SELECT gen_random_uuid(), ${site}, key, redirect.* FROM ${given}, jsonb_to_record(value)
        AS redirect(path text, "pageId" uuid, url text, "urlKey" text, permanent boolean, automatic boolean, "inPlace" boolean)
      WHERE value IS NOT NULL
      ON CONFLICT (site_id, from_key) DO UPDATE SET from_path = excluded.from_path, page_id = excluded.page_id, url = excluded.url,
        url_key = excluded.url_key, permanent = excluded.permanent, automatic = excluded.automatic, in_place = excluded.in_place,
        version = redirects.version + 1`,
    announce(work, pathKeys) {
      work.announce({ topics: pathKeys.map(TOPICS.address) });
    },
  },
  string: {
    all: (site) => Prisma.sql`
      SELECT locale || ' ' || source AS key, to_jsonb(text) AS value FROM strings WHERE site_id = ${site}`,
    write: ({ db }, site, given) => db.$executeRaw`
      WITH removed AS (
        DELETE FROM strings WHERE site_id = ${site} AND locale || ' ' || source IN (SELECT key FROM ${given} WHERE value IS NULL))
      INSERT INTO strings (site_id, locale, source, text)
      SELECT ${site}, split_part(key, ' ', 1), substr(key, strpos(key, ' ') + 1), value #>> '{}' FROM ${given} WHERE value IS NOT NULL
      ON CONFLICT (site_id, locale, source) DO UPDATE SET text = excluded.text`,
    announce(work, keys) {
      work.announce({
        topics: [...new Set(keys.map((key) => key.slice(0, key.indexOf(' '))))].map(TOPICS.strings),
      });
    },
  },
  theme: {
    all: (site) => Prisma.sql`SELECT theme.* FROM sites, jsonb_each(themes) AS theme WHERE id = ${site}`,
    // A theme is never removed, since drafts may name it.
    write: ({ db }, site, given) => db.$executeRaw`
      UPDATE sites SET version = version + 1,
        themes = themes || (SELECT jsonb_object_agg(given.key, coalesce(value, '[]')) FROM ${given}) WHERE id = ${site}`,
    announce(work) {
      work.announce({ topics: [TOPICS.setting('themes')] });
    },
  },
};
