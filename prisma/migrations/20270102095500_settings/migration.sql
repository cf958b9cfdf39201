-- Each site's settings, themes and forms become items, with what they hold as their first revision.
WITH "old" ("site_id", "id", "type", "name", "key", "version", "content") AS (
    SELECT s."id", gen_random_uuid(), 'settings', "name", 'site', 1, jsonb_build_object(
        'name', "name", 'defaultLocale', "default_locale", 'timeZone', "time_zone", 'settings', "settings",
        'origin', "origin", 'robots', "robots", 'fallbacks', "fallbacks",
        'locales', ARRAY(SELECT "code" FROM "site_locales" WHERE "site_id" = s."id" ORDER BY "position"))
    FROM "sites" s
    UNION ALL
    SELECT "id", gen_random_uuid(), 'theme', theme."key", theme."key", 1,
        jsonb_build_object('name', theme."key", 'stylesheets', theme."value")
    FROM "sites", jsonb_each("themes") AS theme
    UNION ALL
    SELECT "site_id", "id", 'form', "name", "key", "version", jsonb_build_object(
        'name', "name", 'fields', "fields", 'submitLabel', "submit_label", 'successMessage', "success_message",
        'successPageId', "success_page_id", 'recipients', coalesce("recipients", '{}'), 'retentionDays', "retention_days",
        'rateLimit', "rate_limit")
    FROM "forms"
), "given" AS MATERIALIZED (
    SELECT *, gen_random_uuid() AS "revision_id" FROM "old"
), "made_items" AS (
    INSERT INTO "items" ("id", "site_id", "type", "name", "key", "live_key", "draft_revision_id", "published_revision_id", "version")
    SELECT "id", "site_id", "type", "name", "key", "key", "revision_id", "revision_id", "version" FROM "given"
), "made_revisions" AS (
    INSERT INTO "item_revisions" ("id", "item_id", "number", "origin", "note", "name", "key", "content", "created_by")
    SELECT "revision_id", "id", 1, 1, 'As it was when its history began', "name", "key", "content", 'Masterpage' FROM "given"
)
INSERT INTO "revision_references" ("revision_id", "site_id", "item_type", "item_id", "targets", "is_complete")
SELECT "revision_id", "site_id", "type", "id", '{}', "type" = 'settings' AND "content" -> 'settings' = '{}' FROM "given";

ALTER TABLE "forms" DROP COLUMN "version", ALTER COLUMN "key" DROP NOT NULL;
