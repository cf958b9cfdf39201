-- Media files and their folders become items, with what they hold as their first revision.
WITH "old" ("site_id", "id", "type", "name", "key", "version", "created_by", "created_at", "updated_at", "deleted_at", "content") AS (
    SELECT "site_id", "id", 'media', "name", "id"::text, "version", "created_by", "created_at", "updated_at", "deleted_at", jsonb_build_object(
        'name', "name", 'alt', "alt", 'folderId', "folder_id", 'focalPoint', jsonb_build_object('x', "focal_x", 'y', "focal_y"),
        'file', jsonb_build_object('blobId', "blob_id", 'originalId', NULL, 'type', "type",
            'width', "width", 'height', "height", 'animated', "animated", 'hasAlpha', "has_alpha"))
    FROM "media"
    UNION ALL
    SELECT "site_id", "id", 'folder', "path", "key", "version", 'Masterpage', now(), now(), NULL, jsonb_build_object('path', "path")
    FROM "media_folders"
), "given" AS MATERIALIZED (
    SELECT *, gen_random_uuid() AS "revision_id", CASE WHEN "deleted_at" IS NULL THEN "key" END AS "live_key" FROM "old"
), "made_items" AS (
    INSERT INTO "items" ("id", "site_id", "type", "name", "key", "live_key", "draft_revision_id", "published_revision_id",
        "version", "created_at", "updated_at", "deleted_at")
    SELECT "id", "site_id", "type", "name", "live_key", "live_key", "revision_id", CASE WHEN "deleted_at" IS NULL THEN "revision_id" END,
        "version", "created_at", "updated_at", "deleted_at"
    FROM "given"
), "made_revisions" AS (
    INSERT INTO "item_revisions" ("id", "item_id", "number", "origin", "note", "name", "key", "content", "created_by", "created_at")
    SELECT "revision_id", "id", 1, 1, 'As it was when its history began', "name", "key", "content", "created_by", "updated_at" FROM "given"
)
INSERT INTO "revision_references" ("revision_id", "site_id", "item_type", "item_id", "targets")
SELECT "revision_id", "site_id", "type", "id", '{}' FROM "given";

-- The library's images were cleaned when they were uploaded.
UPDATE "media_blobs" SET "unchecked" = false
WHERE "id" IN (SELECT "blob_id" FROM "media" WHERE "width" IS NOT NULL UNION ALL SELECT "blob_id" FROM "media_variants");

-- What is left of "media" is an index of the live files.
DELETE FROM "media" WHERE "deleted_at" IS NOT NULL;
ALTER TABLE "media" DROP CONSTRAINT "media_folder_id_fkey", DROP COLUMN "focal_x", DROP COLUMN "focal_y", DROP COLUMN "type",
    DROP COLUMN "height", DROP COLUMN "animated", DROP COLUMN "has_alpha", DROP COLUMN "version", DROP COLUMN "created_by",
    DROP COLUMN "updated_at", DROP COLUMN "deleted_at";
DROP TABLE "media_folders";

-- One change to a revision is allowed: a recording that was stored with its place gets cleaned bytes, so that no restore brings the place back.
DROP TRIGGER "item_revisions_immutable" ON "item_revisions";
CREATE TRIGGER "item_revisions_immutable" BEFORE UPDATE ON "item_revisions" FOR EACH ROW
    WHEN (OLD."content" = NEW."content" OR to_jsonb(OLD) #- '{content,file,blobId}' <> to_jsonb(NEW) #- '{content,file,blobId}')
    EXECUTE FUNCTION "refuse_revision_update"();
