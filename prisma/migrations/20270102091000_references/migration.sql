CREATE TABLE "revision_references" (
    "revision_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "item_type" TEXT NOT NULL,
    "item_id" UUID NOT NULL,
    "targets" TEXT[] COLLATE "C",
    "is_complete" BOOLEAN NOT NULL DEFAULT true,

    CONSTRAINT "revision_references_pkey" PRIMARY KEY ("revision_id")
);

-- What is known without parsing, which is all that serving and publishing need. The server reads the rest later.
INSERT INTO "revision_references" ("revision_id", "site_id", "item_type", "item_id", "targets", "is_complete")
WITH "revisions" ("id", "site_id", "item_type", "item_id", "layout_id", "theme") AS (
    SELECT r."id", "site_id", 'page', i."id", "layout_id", "options" ->> 'theme' FROM "page_revisions" r JOIN "pages" i ON i."id" = "page_id"
    UNION ALL SELECT r."id", "site_id", 'layout', i."id", "parent_id", NULL FROM "layout_revisions" r JOIN "layouts" i ON i."id" = "layout_id"
    UNION ALL SELECT r."id", "site_id", 'component', i."id", NULL, NULL FROM "component_revisions" r JOIN "components" i ON i."id" = "component_id"
    UNION ALL SELECT r."id", "site_id", 'asset', i."id", NULL, NULL FROM "asset_revisions" r JOIN "assets" i ON i."id" = "asset_id"
), "uses" AS (
    SELECT coalesce("page_revision_id", "layout_revision_id", "component_revision_id") AS "id",
        array_agg(CASE WHEN "component_key" LIKE 'asset:%' THEN '' ELSE 'component:' END || "component_key") AS "targets"
    FROM "component_uses" GROUP BY 1
)
SELECT "id", "site_id", "item_type", "item_id", array_remove(ARRAY["layout_id"::text, 'theme:' || "theme"], NULL) || "targets", false
FROM "revisions" LEFT JOIN "uses" USING ("id");

DROP TABLE "component_uses";
DROP INDEX "page_contents_ids_idx", "page_revisions_ids_idx";
DROP FUNCTION ids_in;

-- Every search reads the whole list of pending entries, so it is kept short.
CREATE INDEX "revision_references_targets_idx" ON "revision_references" USING GIN ("targets") WITH (gin_pending_list_limit = 256);

CREATE INDEX "revision_references_incomplete_idx" ON "revision_references" ("site_id") WHERE NOT "is_complete";
