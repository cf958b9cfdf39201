ALTER TABLE "imported_items" ALTER "hash" DROP NOT NULL;

INSERT INTO "items" ("id", "site_id", "type", "name", "key", "live_key", "version")
SELECT "id", "site_id", 'menu', "name", "key", "key", "version" FROM "menus";
INSERT INTO "item_revisions" ("id", "item_id", "number", "origin", "note", "name", "key", "content", "created_by")
SELECT gen_random_uuid(), "id", 1, 1, '', "name", "key", jsonb_build_object('name', "name", 'items', "items"), 'Upgrade' FROM "menus";
UPDATE "items" SET "draft_revision_id" = r."id", "published_revision_id" = r."id"
FROM "item_revisions" r WHERE r."item_id" = "items"."id" AND "type" = 'menu';
INSERT INTO "revision_references" ("revision_id", "site_id", "item_type", "item_id", "targets", "is_complete")
SELECT "draft_revision_id", "site_id", "type", "id", '{}', false FROM "items" WHERE "type" = 'menu';
DROP TABLE "menus";
