-- The kinds of item are a table in the code, so a new one needs no migration.
ALTER TABLE "release_items" ALTER COLUMN "type" TYPE TEXT;
ALTER TABLE "imported_items" ALTER COLUMN "type" TYPE TEXT;
ALTER TABLE "pushed_items" ALTER COLUMN "type" TYPE TEXT;
DROP TYPE "item_type";

ALTER TABLE "releases" ADD COLUMN "undone_with_id" UUID;

CREATE TABLE "items" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "type" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT COLLATE "C",
    "live_key" TEXT COLLATE "C",
    "draft_revision_id" UUID,
    "published_revision_id" UUID,
    "version" INTEGER NOT NULL DEFAULT 0,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "items_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "item_revisions" (
    "id" UUID NOT NULL,
    "item_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "origin" INTEGER NOT NULL,
    "note" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "content" JSONB NOT NULL,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "item_revisions_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "items_draft_revision_id_key" ON "items"("draft_revision_id");
CREATE UNIQUE INDEX "items_published_revision_id_key" ON "items"("published_revision_id");
-- Partial, so that a search for one key cannot use the other's index. Just after a bulk change, when its statistics are
-- wrong, Postgres would otherwise do so, and read all items of the kind for each key.
CREATE INDEX "items_key_idx" ON "items"("site_id", "type", "key") WHERE "key" IS NOT NULL;
CREATE INDEX "items_live_key_idx" ON "items"("site_id", "type", "live_key") WHERE "live_key" IS NOT NULL;
CREATE INDEX "items_trash_idx" ON "items"("site_id", "type") WHERE "deleted_at" IS NOT NULL;
CREATE UNIQUE INDEX "item_revisions_item_id_number_key" ON "item_revisions"("item_id", "number");

ALTER TABLE "items" ADD CONSTRAINT "items_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "items" ADD CONSTRAINT "items_draft_revision_id_fkey" FOREIGN KEY ("draft_revision_id") REFERENCES "item_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "items" ADD CONSTRAINT "items_published_revision_id_fkey" FOREIGN KEY ("published_revision_id") REFERENCES "item_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "item_revisions" ADD CONSTRAINT "item_revisions_item_id_fkey" FOREIGN KEY ("item_id") REFERENCES "items"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER "item_revisions_immutable" BEFORE UPDATE ON "item_revisions"
    FOR EACH ROW EXECUTE FUNCTION "refuse_revision_update"();
