-- Menus, strings, redirects and site files become items. What releases kept of them, and of themes, becomes their history.

ALTER TABLE "imported_items" ALTER "hash" DROP NOT NULL;

-- A theme has been made an item already. It is made again here, under the same id, with its history before it.
CREATE UNLOGGED TABLE "upgrade_rows" AS
SELECT "id", "site_id", 'menu' AS "type", "key" COLLATE "C", jsonb_build_object('name', "name", 'items', "items") AS "value",
    "version", now() AS "created_at", now() AS "updated_at" FROM "menus"
UNION ALL SELECT gen_random_uuid(), "site_id", 'string', ("locale" || ' ' || "source") COLLATE "C", to_jsonb("text"), 1, now(), now() FROM "strings"
UNION ALL SELECT "id", "site_id", 'redirect', "from_key" COLLATE "C", jsonb_build_object('path', "from_path", 'pageId', "page_id", 'url', "url",
    'urlKey', "url_key", 'permanent', "permanent", 'automatic', "automatic", 'inPlace', "in_place"), "version", "created_at", "created_at" FROM "redirects"
UNION ALL SELECT "id", "site_id", 'file', "key" COLLATE "C", jsonb_build_object('path', "path", 'type', "type", 'contentId', "content_id",
    'assetId', "asset_id", 'published', "published"), "version", "updated_at", "updated_at" FROM "site_files"
UNION ALL SELECT i."id", "site_id", "type", i."key" COLLATE "C", "content" -> 'stylesheets', "version", i."created_at", "updated_at"
    FROM "items" i JOIN "item_revisions" r ON r."id" = "published_revision_id" WHERE "type" = 'theme';

DELETE FROM "revision_references" WHERE "item_type" = 'theme';
WITH "themes" AS (DELETE FROM "items" WHERE "type" = 'theme' RETURNING "id")
DELETE FROM "item_revisions" WHERE "item_id" IN (SELECT "id" FROM "themes");

-- A release that waits loses its change to what has been changed since, other than by a release that was prepared before it.
CREATE UNLOGGED TABLE "upgrade_changes" AS
SELECT r."site_id", v."kind"::text AS "type", v."key" COLLATE "C" AS "key", v."before", v."after", r."id" AS "release_id",
    r."status" = 'published' AS "is_published", r."status" NOT IN ('published', 'cancelled') AS "is_waiting",
    r."options" ? 'import' AS "is_import", coalesce(r."released_at", r."created_at") AS "at", r."number", r."created_by"
FROM "release_values" v JOIN "releases" r ON r."id" = v."release_id"
LEFT JOIN "upgrade_rows" s ON (s."site_id", s."type", s."key") = (r."site_id", v."kind"::text, v."key" COLLATE "C")
WHERE r."status" IN ('published', 'cancelled') OR s."value" IS NOT DISTINCT FROM v."before" OR s."value" IS NOT DISTINCT FROM v."after"
    OR EXISTS (SELECT FROM "releases" e JOIN "release_values" other ON other."release_id" = e."id"
        WHERE e."site_id" = r."site_id" AND e."number" < r."number" AND e."released_at" >= r."created_at"
            AND (other."kind", other."key", other."after") = (v."kind", v."key", s."value"));
ANALYZE "upgrade_rows", "upgrade_changes";

-- What a person changed between two releases, or after the last, gets a release, so that no rollback undoes it unasked.
WITH "timeline" AS (
    SELECT *, lag("after") OVER "history" AS "left", row_number() OVER "history" AS "place" FROM (
        SELECT "site_id", "type", "key", "before", "after", "at", "number" FROM "upgrade_changes" WHERE "is_published"
        UNION ALL SELECT "site_id", "type", "key", "value", "value", now(), NULL FROM "upgrade_rows"
    ) "steps" WINDOW "history" AS (PARTITION BY "site_id", "type", "key" ORDER BY "number" IS NULL, "at", "number")
), "gaps" AS (
    SELECT *, "at" - interval '1 millisecond' AS "changed_at" FROM "timeline" WHERE "place" > 1 AND "before" IS DISTINCT FROM "left" AND "before" IS NOT NULL
), "made" AS (
    INSERT INTO "releases" ("id", "site_id", "name", "status", "options", "created_by", "created_at", "released_at")
    SELECT gen_random_uuid(), "site_id", 'Changes made before the upgrade', 'published', '{}', 'Masterpage', "changed_at", "changed_at"
    FROM "gaps" GROUP BY "site_id", "changed_at" RETURNING *
)
INSERT INTO "upgrade_changes"
SELECT "site_id", "type", "key", "left", "before", "made"."id", true, false, false, "changed_at", "made"."number", "created_by"
FROM "gaps" JOIN "made" USING ("site_id") WHERE "released_at" = "changed_at"::timestamptz(3);

CREATE UNLOGGED TABLE "upgrade_items" AS
SELECT coalesce("id", gen_random_uuid()) AS "id", "site_id", "type", "key", "value", coalesce("version", 1) AS "version",
    least("created_at", "first_at") AS "created_at", coalesce("updated_at", "last_at") AS "updated_at",
    "id" IS NULL AND NOT "is_waiting" AS "is_deleted"
FROM "upgrade_rows" FULL JOIN (
    SELECT "site_id", "type", "key", bool_or("is_waiting") AS "is_waiting", min("at") AS "first_at", max("at") AS "last_at"
    FROM "upgrade_changes" GROUP BY 1, 2, 3
) "history" USING ("site_id", "type", "key");

-- A file's `published` is no part of its content: it says whether that is live.
CREATE FUNCTION "content_of"("type" text, "key" text, "value" jsonb) RETURNS jsonb LANGUAGE sql AS $$
    SELECT CASE WHEN "value" IS NULL THEN NULL
        WHEN "type" = 'string' THEN jsonb_build_object('locale', split_part("key", ' ', 1), 'source', substr("key", strpos("key", ' ') + 1), 'text', "value")
        WHEN "type" = 'theme' THEN jsonb_build_object('name', "key", 'stylesheets', "value")
        ELSE "value" - 'published' END $$;
CREATE FUNCTION "live_content_of"("type" text, "key" text, "value" jsonb) RETURNS jsonb LANGUAGE sql AS $$
    SELECT CASE WHEN "value" ->> 'published' IS DISTINCT FROM 'false' THEN "content_of"("type", "key", "value") END $$;

-- One revision for each different content: the past first, then what is stored, then what waits. The newest is the draft.
CREATE UNLOGGED TABLE "upgrade_revisions" AS
SELECT gen_random_uuid() AS "id", "item_id", "key", "content", "at", "created_by",
    row_number() OVER (PARTITION BY "item_id" ORDER BY "era", "at", "side")::int AS "number",
    row_number() OVER (PARTITION BY "item_id" ORDER BY "era" DESC, "at" DESC, "side" DESC) = 1 AS "is_draft",
    coalesce("content" ->> 'name', "content" ->> 'path', ("content" ->> 'source') || ' (' || ("content" ->> 'locale') || ')') AS "name"
FROM (
    SELECT "item_id", "key", "content", max("era") AS "era", coalesce(max("at") FILTER (WHERE "side" = 1), max("at")) AS "at",
        max("side") AS "side", coalesce(min("created_by") FILTER (WHERE "side" = 1), 'Masterpage') AS "created_by"
    FROM (
        SELECT "id" AS "item_id", "key", "content_of"("type", "key", "value") AS "content", 1 AS "era", "updated_at" AS "at", 0 AS "side", NULL AS "created_by"
        FROM "upgrade_items"
        UNION ALL SELECT "id", "key", "content_of"("type", "key", "state"), CASE WHEN "is_waiting" AND "side" = 1 THEN 2 ELSE 0 END, "at", "side", "created_by"
        FROM "upgrade_changes" JOIN "upgrade_items" USING ("site_id", "type", "key"), LATERAL (VALUES (0, "before"), (1, "after")) AS "sides"("side", "state")
    ) "states" WHERE "content" IS NOT NULL GROUP BY 1, 2, 3
) "contents";
ANALYZE "upgrade_items", "upgrade_revisions";

WITH "revisions" AS (
    INSERT INTO "item_revisions" ("id", "item_id", "number", "origin", "note", "name", "key", "content", "created_by", "created_at")
    SELECT "id", "item_id", "number", "number", '', "name", "key", "content", "created_by", "at" FROM "upgrade_revisions"
)
INSERT INTO "items" ("id", "site_id", "type", "name", "key", "live_key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at")
SELECT i."id", "site_id", "type", coalesce(live."name", draft."name"), CASE WHEN NOT "is_deleted" THEN i."key" END, live."key",
    draft."id", live."id", "version", "created_at", "updated_at", CASE WHEN "is_deleted" THEN now() END
FROM "upgrade_items" i JOIN "upgrade_revisions" draft ON draft."item_id" = i."id" AND draft."is_draft"
LEFT JOIN "upgrade_revisions" live ON live."item_id" = i."id" AND live."content" = "live_content_of"("type", i."key", "value");

-- What strings, files and plain redirects point at is known here. The server reads the rest later.
INSERT INTO "revision_references" ("revision_id", "site_id", "item_type", "item_id", "targets", "is_complete")
SELECT r."id", "site_id", "type", i."id", array_remove(ARRAY["content" ->> 'pageId', 'path:' || ("content" ->> 'urlKey')], NULL),
    "type" IN ('string', 'file') OR "type" = 'redirect' AND coalesce("content" ->> 'url', '') !~* '[0-9a-f]{8}-[0-9a-f]{4}-|/_masterpage/'
        AND (coalesce("content" ->> 'url', '') NOT LIKE '/%' OR "content" ->> 'urlKey' IS NOT NULL)
FROM "upgrade_revisions" r JOIN "upgrade_items" i ON i."id" = "item_id";

INSERT INTO "release_items" ("release_id", "type", "item_id", "from_revision_id", "to_revision_id")
SELECT "release_id", "type", i."id", CASE WHEN "is_published" THEN f."id" END, t."id"
FROM "upgrade_changes" c JOIN "upgrade_items" i USING ("site_id", "type", "key")
LEFT JOIN "upgrade_revisions" f ON f."item_id" = i."id" AND f."content" = "live_content_of"("type", i."key", "before")
LEFT JOIN "upgrade_revisions" t ON t."item_id" = i."id" AND t."content" = "live_content_of"("type", i."key", "after")
WHERE f."id" IS NOT NULL OR t."id" IS NOT NULL;

-- An import remembers the draft if any import made that, and otherwise its own newest. What is gone with a rollback is forgotten.
INSERT INTO "imported_items" ("site_id", "type", "key", "item_id", "revision_id", "private_since")
SELECT DISTINCT ON (i."id") "site_id", "type", i."key", i."id", r."id", CASE WHEN "after" ->> 'published' = 'false' THEN c."at" END
FROM "upgrade_changes" c JOIN "upgrade_items" i USING ("site_id", "type", "key")
JOIN "upgrade_revisions" r ON r."item_id" = i."id" AND r."content" = "content_of"("type", i."key", "after")
WHERE "is_import" AND (NOT "is_deleted" OR "is_published" AND NOT EXISTS (SELECT FROM "releases" WHERE "rollback_of_id" = "release_id"))
ORDER BY i."id", "is_draft" DESC, c."number" DESC;

DROP FUNCTION "live_content_of", "content_of";
DROP TABLE "upgrade_rows", "upgrade_changes", "upgrade_items", "upgrade_revisions";
DROP TABLE "release_values", "menus", "strings", "redirects", "site_files";

-- For the redirects that lead to a page or to a path. The Prisma schema cannot say these.
CREATE INDEX "item_revisions_page_id_idx" ON "item_revisions" (("content" ->> 'pageId')) WHERE "content" ->> 'pageId' IS NOT NULL;
CREATE INDEX "item_revisions_url_key_idx" ON "item_revisions" (("content" ->> 'urlKey')) WHERE "content" ->> 'urlKey' IS NOT NULL;

ANALYZE "items", "item_revisions";
