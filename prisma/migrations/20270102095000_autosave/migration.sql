CREATE TABLE "autosaves" (
    "item_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "author" TEXT NOT NULL,
    "since" TIMESTAMPTZ(6) NOT NULL,

    CONSTRAINT "autosaves_pkey" PRIMARY KEY ("item_id", "number")
);

CREATE TABLE "open_drafts" (
    "item_id" UUID NOT NULL,
    "reader" TEXT NOT NULL,
    "number" INTEGER NOT NULL,

    CONSTRAINT "open_drafts_pkey" PRIMARY KEY ("item_id", "reader")
);

-- The rows that are part of a revision go with it.
ALTER TABLE "page_contents" DROP CONSTRAINT "page_contents_revision_id_fkey",
    ADD CONSTRAINT "page_contents_revision_id_fkey" FOREIGN KEY ("revision_id") REFERENCES "page_revisions"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "layout_revision_placeholders" DROP CONSTRAINT "layout_revision_placeholders_revision_id_fkey",
    ADD CONSTRAINT "layout_revision_placeholders_revision_id_fkey" FOREIGN KEY ("revision_id") REFERENCES "layout_revisions"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "layout_revision_contents" DROP CONSTRAINT "layout_revision_contents_revision_id_fkey",
    ADD CONSTRAINT "layout_revision_contents_revision_id_fkey" FOREIGN KEY ("revision_id") REFERENCES "layout_revisions"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE IF EXISTS "component_uses" DROP CONSTRAINT "component_uses_layout_revision_id_fkey",
    ADD CONSTRAINT "component_uses_layout_revision_id_fkey" FOREIGN KEY ("layout_revision_id") REFERENCES "layout_revisions"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE IF EXISTS "component_uses" DROP CONSTRAINT "component_uses_component_revision_id_fkey",
    ADD CONSTRAINT "component_uses_component_revision_id_fkey" FOREIGN KEY ("component_revision_id") REFERENCES "component_revisions"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE IF EXISTS "component_uses" DROP CONSTRAINT "component_uses_page_revision_id_fkey",
    ADD CONSTRAINT "component_uses_page_revision_id_fkey" FOREIGN KEY ("page_revision_id") REFERENCES "page_revisions"("id") ON DELETE CASCADE ON UPDATE CASCADE;
