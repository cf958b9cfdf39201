-- CreateEnum
CREATE TYPE "item_type" AS ENUM ('layout', 'component', 'page');

-- CreateEnum
CREATE TYPE "release_status" AS ENUM ('draft', 'scheduled', 'published', 'failed', 'cancelled');

-- CreateTable
CREATE TABLE "installation" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "last_change" BIGINT NOT NULL DEFAULT 0,
    "secret" TEXT NOT NULL,

    CONSTRAINT "installation_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "sites" (
    "id" UUID NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "name" TEXT NOT NULL,
    "default_locale" TEXT NOT NULL,
    "time_zone" TEXT NOT NULL,
    "settings" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "sites_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "site_hosts" (
    "host" TEXT NOT NULL,
    "site_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,

    CONSTRAINT "site_hosts_pkey" PRIMARY KEY ("host")
);

-- CreateTable
CREATE TABLE "site_locales" (
    "site_id" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "position" INTEGER NOT NULL,

    CONSTRAINT "site_locales_pkey" PRIMARY KEY ("site_id","code")
);

-- CreateTable
CREATE TABLE "layouts" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT COLLATE "C",
    "draft_revision_id" UUID,
    "published_revision_id" UUID,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "layouts_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "layout_revisions" (
    "id" UUID NOT NULL,
    "layout_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "origin" INTEGER NOT NULL,
    "note" TEXT NOT NULL,
    "parent_id" UUID,
    "description" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "source_generated" BOOLEAN NOT NULL,
    "placeholder_count" INTEGER NOT NULL,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "layout_revisions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "placeholders" (
    "id" UUID NOT NULL,
    "layout_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "merged_into_id" UUID,

    CONSTRAINT "placeholders_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "layout_revision_placeholders" (
    "revision_id" UUID NOT NULL,
    "placeholder_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "position" INTEGER NOT NULL,

    CONSTRAINT "layout_revision_placeholders_pkey" PRIMARY KEY ("revision_id","placeholder_id")
);

-- CreateTable
CREATE TABLE "layout_revision_contents" (
    "revision_id" UUID NOT NULL,
    "placeholder_id" UUID NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "layout_revision_contents_pkey" PRIMARY KEY ("revision_id","placeholder_id")
);

-- CreateTable
CREATE TABLE "components" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT COLLATE "C",
    "draft_revision_id" UUID,
    "published_revision_id" UUID,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "components_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "component_revisions" (
    "id" UUID NOT NULL,
    "component_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "origin" INTEGER NOT NULL,
    "note" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "properties" JSONB NOT NULL,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "component_revisions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "component_uses" (
    "id" BIGSERIAL NOT NULL,
    "component_key" TEXT NOT NULL,
    "layout_revision_id" UUID,
    "component_revision_id" UUID,
    "page_revision_id" UUID,

    CONSTRAINT "component_uses_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "pages" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "draft_path_key" TEXT COLLATE "C",
    "live_path_key" TEXT COLLATE "C",
    "draft_revision_id" UUID,
    "published_revision_id" UUID,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "pages_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "page_revisions" (
    "id" UUID NOT NULL,
    "page_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "origin" INTEGER NOT NULL,
    "note" TEXT NOT NULL,
    "path" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "locale" TEXT NOT NULL,
    "layout_id" UUID NOT NULL,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "page_revisions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "page_contents" (
    "revision_id" UUID NOT NULL,
    "placeholder_id" UUID NOT NULL,
    "blocks" JSONB NOT NULL,

    CONSTRAINT "page_contents_pkey" PRIMARY KEY ("revision_id","placeholder_id")
);

-- CreateTable
CREATE TABLE "releases" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "number" BIGSERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "status" "release_status" NOT NULL,
    "options" JSONB NOT NULL,
    "failure" JSONB,
    "rollback_of_id" UUID,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "scheduled_at" TIMESTAMPTZ(3),
    "released_at" TIMESTAMPTZ(3),
    "version" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "releases_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "release_items" (
    "release_id" UUID NOT NULL,
    "type" "item_type" NOT NULL,
    "item_id" UUID NOT NULL,
    "from_revision_id" UUID,
    "to_revision_id" UUID,

    CONSTRAINT "release_items_pkey" PRIMARY KEY ("release_id","item_id")
);

-- CreateTable
CREATE TABLE "changes" (
    "number" BIGINT NOT NULL,
    "site_id" UUID NOT NULL,
    "release_id" UUID,
    "catalog" BOOLEAN NOT NULL,
    "path_keys" TEXT[],
    "all_pages" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "changes_pkey" PRIMARY KEY ("number")
);

-- CreateTable
CREATE TABLE "audit_entries" (
    "id" BIGSERIAL NOT NULL,
    "site_id" UUID NOT NULL,
    "actor" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "subject_id" UUID NOT NULL,
    "details" JSONB NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "audit_entries_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "impact_runs" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "layouts" JSONB NOT NULL,
    "total" INTEGER NOT NULL,
    "done" INTEGER NOT NULL DEFAULT 0,
    "finished" BOOLEAN NOT NULL DEFAULT false,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "impact_runs_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "impact_pages" (
    "run_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "broken" BOOLEAN NOT NULL,
    "finding" JSONB NOT NULL,

    CONSTRAINT "impact_pages_pkey" PRIMARY KEY ("run_id","position")
);

-- CreateIndex
CREATE UNIQUE INDEX "impact_runs_site_id_fingerprint_key" ON "impact_runs"("site_id", "fingerprint");

-- CreateIndex
CREATE UNIQUE INDEX "sites_key_key" ON "sites"("key");

-- CreateIndex
CREATE INDEX "site_hosts_site_id_idx" ON "site_hosts"("site_id");

-- CreateIndex
CREATE UNIQUE INDEX "layouts_draft_revision_id_key" ON "layouts"("draft_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "layouts_published_revision_id_key" ON "layouts"("published_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "layouts_site_id_key_key" ON "layouts"("site_id", "key");

-- CreateIndex
CREATE INDEX "layout_revisions_parent_id_idx" ON "layout_revisions"("parent_id");

-- CreateIndex
CREATE UNIQUE INDEX "layout_revisions_layout_id_number_key" ON "layout_revisions"("layout_id", "number");

-- CreateIndex
CREATE UNIQUE INDEX "placeholders_layout_id_key_key" ON "placeholders"("layout_id", "key");

-- CreateIndex
CREATE INDEX "layout_revision_contents_placeholder_id_idx" ON "layout_revision_contents"("placeholder_id");

-- CreateIndex
CREATE UNIQUE INDEX "components_draft_revision_id_key" ON "components"("draft_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "components_published_revision_id_key" ON "components"("published_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "components_site_id_key_key" ON "components"("site_id", "key");

-- CreateIndex
CREATE UNIQUE INDEX "component_revisions_component_id_number_key" ON "component_revisions"("component_id", "number");

-- CreateIndex
CREATE INDEX "component_uses_component_key_idx" ON "component_uses"("component_key");

-- CreateIndex
CREATE INDEX "component_uses_layout_revision_id_idx" ON "component_uses"("layout_revision_id");

-- CreateIndex
CREATE INDEX "component_uses_component_revision_id_idx" ON "component_uses"("component_revision_id");

-- CreateIndex
CREATE INDEX "component_uses_page_revision_id_idx" ON "component_uses"("page_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "pages_draft_revision_id_key" ON "pages"("draft_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "pages_published_revision_id_key" ON "pages"("published_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "pages_site_id_draft_path_key_key" ON "pages"("site_id", "draft_path_key");

-- CreateIndex
CREATE UNIQUE INDEX "pages_site_id_live_path_key_key" ON "pages"("site_id", "live_path_key");

-- CreateIndex
CREATE INDEX "page_revisions_layout_id_idx" ON "page_revisions"("layout_id");

-- CreateIndex
CREATE UNIQUE INDEX "page_revisions_page_id_number_key" ON "page_revisions"("page_id", "number");

-- CreateIndex
CREATE INDEX "page_contents_placeholder_id_idx" ON "page_contents"("placeholder_id");

-- CreateIndex
CREATE UNIQUE INDEX "releases_number_key" ON "releases"("number");

-- CreateIndex
CREATE UNIQUE INDEX "releases_rollback_of_id_key" ON "releases"("rollback_of_id");

-- CreateIndex
CREATE INDEX "releases_site_id_number_idx" ON "releases"("site_id", "number");

-- CreateIndex
CREATE INDEX "releases_status_scheduled_at_idx" ON "releases"("status", "scheduled_at");

-- CreateIndex
CREATE INDEX "release_items_to_revision_id_idx" ON "release_items"("to_revision_id");

-- CreateIndex
CREATE INDEX "changes_release_id_idx" ON "changes"("release_id");

-- CreateIndex
CREATE INDEX "release_items_item_id_idx" ON "release_items"("item_id");

-- CreateIndex
CREATE INDEX "audit_entries_site_id_id_idx" ON "audit_entries"("site_id", "id");

-- CreateIndex
CREATE INDEX "audit_entries_subject_id_idx" ON "audit_entries"("subject_id");

-- AddForeignKey
ALTER TABLE "impact_runs" ADD CONSTRAINT "impact_runs_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "impact_pages" ADD CONSTRAINT "impact_pages_run_id_fkey" FOREIGN KEY ("run_id") REFERENCES "impact_runs"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "site_hosts" ADD CONSTRAINT "site_hosts_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "site_locales" ADD CONSTRAINT "site_locales_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layouts" ADD CONSTRAINT "layouts_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layouts" ADD CONSTRAINT "layouts_draft_revision_id_fkey" FOREIGN KEY ("draft_revision_id") REFERENCES "layout_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layouts" ADD CONSTRAINT "layouts_published_revision_id_fkey" FOREIGN KEY ("published_revision_id") REFERENCES "layout_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layout_revisions" ADD CONSTRAINT "layout_revisions_layout_id_fkey" FOREIGN KEY ("layout_id") REFERENCES "layouts"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layout_revisions" ADD CONSTRAINT "layout_revisions_parent_id_fkey" FOREIGN KEY ("parent_id") REFERENCES "layouts"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "placeholders" ADD CONSTRAINT "placeholders_layout_id_fkey" FOREIGN KEY ("layout_id") REFERENCES "layouts"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layout_revision_placeholders" ADD CONSTRAINT "layout_revision_placeholders_revision_id_fkey" FOREIGN KEY ("revision_id") REFERENCES "layout_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layout_revision_placeholders" ADD CONSTRAINT "layout_revision_placeholders_placeholder_id_fkey" FOREIGN KEY ("placeholder_id") REFERENCES "placeholders"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layout_revision_contents" ADD CONSTRAINT "layout_revision_contents_revision_id_fkey" FOREIGN KEY ("revision_id") REFERENCES "layout_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "layout_revision_contents" ADD CONSTRAINT "layout_revision_contents_placeholder_id_fkey" FOREIGN KEY ("placeholder_id") REFERENCES "placeholders"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "components" ADD CONSTRAINT "components_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "components" ADD CONSTRAINT "components_draft_revision_id_fkey" FOREIGN KEY ("draft_revision_id") REFERENCES "component_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "components" ADD CONSTRAINT "components_published_revision_id_fkey" FOREIGN KEY ("published_revision_id") REFERENCES "component_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "component_revisions" ADD CONSTRAINT "component_revisions_component_id_fkey" FOREIGN KEY ("component_id") REFERENCES "components"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "component_uses" ADD CONSTRAINT "component_uses_layout_revision_id_fkey" FOREIGN KEY ("layout_revision_id") REFERENCES "layout_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "component_uses" ADD CONSTRAINT "component_uses_component_revision_id_fkey" FOREIGN KEY ("component_revision_id") REFERENCES "component_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "component_uses" ADD CONSTRAINT "component_uses_page_revision_id_fkey" FOREIGN KEY ("page_revision_id") REFERENCES "page_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "pages" ADD CONSTRAINT "pages_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "pages" ADD CONSTRAINT "pages_draft_revision_id_fkey" FOREIGN KEY ("draft_revision_id") REFERENCES "page_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "pages" ADD CONSTRAINT "pages_published_revision_id_fkey" FOREIGN KEY ("published_revision_id") REFERENCES "page_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "page_revisions" ADD CONSTRAINT "page_revisions_page_id_fkey" FOREIGN KEY ("page_id") REFERENCES "pages"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "page_revisions" ADD CONSTRAINT "page_revisions_layout_id_fkey" FOREIGN KEY ("layout_id") REFERENCES "layouts"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "page_contents" ADD CONSTRAINT "page_contents_revision_id_fkey" FOREIGN KEY ("revision_id") REFERENCES "page_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "page_contents" ADD CONSTRAINT "page_contents_placeholder_id_fkey" FOREIGN KEY ("placeholder_id") REFERENCES "placeholders"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "releases" ADD CONSTRAINT "releases_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "releases" ADD CONSTRAINT "releases_rollback_of_id_fkey" FOREIGN KEY ("rollback_of_id") REFERENCES "releases"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "release_items" ADD CONSTRAINT "release_items_release_id_fkey" FOREIGN KEY ("release_id") REFERENCES "releases"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "changes" ADD CONSTRAINT "changes_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "changes" ADD CONSTRAINT "changes_release_id_fkey" FOREIGN KEY ("release_id") REFERENCES "releases"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "audit_entries" ADD CONSTRAINT "audit_entries_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- What follows, and each COLLATE "C" above, cannot be said in schema.prisma.

ALTER TABLE "installation" ADD CONSTRAINT "installation_one_row_check" CHECK ("id" = 1);

ALTER TABLE "component_uses" ADD CONSTRAINT "component_uses_one_revision_check"
    CHECK (num_nonnulls("layout_revision_id", "component_revision_id", "page_revision_id") = 1);

-- Compiled templates are cached by revision id, so a revision must never change.
CREATE FUNCTION "refuse_revision_update"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION 'Rows of % are immutable: add a revision instead', TG_TABLE_NAME
        USING ERRCODE = 'integrity_constraint_violation';
END
$$;

CREATE TRIGGER "layout_revisions_immutable" BEFORE UPDATE ON "layout_revisions"
    FOR EACH ROW EXECUTE FUNCTION "refuse_revision_update"();

CREATE TRIGGER "layout_revision_placeholders_immutable" BEFORE UPDATE ON "layout_revision_placeholders"
    FOR EACH ROW EXECUTE FUNCTION "refuse_revision_update"();

CREATE TRIGGER "layout_revision_contents_immutable" BEFORE UPDATE ON "layout_revision_contents"
    FOR EACH ROW EXECUTE FUNCTION "refuse_revision_update"();

CREATE TRIGGER "component_revisions_immutable" BEFORE UPDATE ON "component_revisions"
    FOR EACH ROW EXECUTE FUNCTION "refuse_revision_update"();

CREATE TRIGGER "page_revisions_immutable" BEFORE UPDATE ON "page_revisions"
    FOR EACH ROW EXECUTE FUNCTION "refuse_revision_update"();

CREATE TRIGGER "page_contents_immutable" BEFORE UPDATE ON "page_contents"
    FOR EACH ROW EXECUTE FUNCTION "refuse_revision_update"();

INSERT INTO "installation" ("id", "secret") VALUES (1, gen_random_uuid()::text || gen_random_uuid()::text);

INSERT INTO "sites" ("id", "key", "name", "default_locale", "time_zone", "settings")
VALUES (gen_random_uuid(), 'default', 'Masterpage', 'en', 'UTC', '{}');

INSERT INTO "site_locales" ("site_id", "code", "position")
SELECT "id", 'en', 0 FROM "sites" WHERE "key" = 'default';
