ALTER TABLE "sites"
    ADD COLUMN "origin" TEXT,
    ADD COLUMN "robots" TEXT NOT NULL DEFAULT '',
    ADD COLUMN "fallbacks" JSONB NOT NULL DEFAULT '{}';

ALTER TABLE "changes" ADD COLUMN "topics" TEXT[] DEFAULT ARRAY[]::TEXT[];

ALTER TABLE "layout_revisions" ADD COLUMN "fields" JSONB NOT NULL DEFAULT '[]';

ALTER TABLE "page_revisions"
    ADD COLUMN "details" JSONB NOT NULL DEFAULT '{}',
    ADD COLUMN "fields" JSONB NOT NULL DEFAULT '{}';

ALTER TABLE "pages"
    ADD COLUMN "position" INTEGER,
    ADD COLUMN "translation_group" UUID NOT NULL DEFAULT gen_random_uuid(),
    ADD COLUMN "first_published_at" TIMESTAMPTZ(3),
    ADD COLUMN "last_live_path" TEXT;

UPDATE "pages" SET "first_published_at" = r."created_at", "last_live_path" = r."path"
FROM "page_revisions" r WHERE r."id" = "published_revision_id";

CREATE INDEX "pages_translation_group_idx" ON "pages"("translation_group");

CREATE TABLE "menus" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "items" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "menus_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "redirects" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "from_path" TEXT NOT NULL,
    "from_key" TEXT COLLATE "C" NOT NULL,
    "page_id" UUID,
    "url" TEXT,
    "url_key" TEXT,
    "permanent" BOOLEAN NOT NULL,
    "automatic" BOOLEAN NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "redirects_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "strings" (
    "site_id" UUID NOT NULL,
    "locale" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "text" TEXT NOT NULL,

    CONSTRAINT "strings_pkey" PRIMARY KEY ("site_id","locale","source")
);

CREATE TABLE "search_entries" (
    "page_id" UUID NOT NULL,
    "text" TEXT NOT NULL,
    "words" tsvector NOT NULL,

    CONSTRAINT "search_entries_pkey" PRIMARY KEY ("page_id")
);

CREATE UNIQUE INDEX "menus_site_id_key_key" ON "menus"("site_id", "key");
CREATE UNIQUE INDEX "redirects_site_id_from_key_key" ON "redirects"("site_id", "from_key");
CREATE INDEX "redirects_site_id_url_key_idx" ON "redirects"("site_id", "url_key");
CREATE INDEX "redirects_page_id_idx" ON "redirects"("page_id");
CREATE INDEX "search_entries_words_idx" ON "search_entries" USING GIN ("words");

ALTER TABLE "menus" ADD CONSTRAINT "menus_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "redirects" ADD CONSTRAINT "redirects_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "redirects" ADD CONSTRAINT "redirects_page_id_fkey" FOREIGN KEY ("page_id") REFERENCES "pages"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "strings" ADD CONSTRAINT "strings_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "search_entries" ADD CONSTRAINT "search_entries_page_id_fkey" FOREIGN KEY ("page_id") REFERENCES "pages"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- What follows, and the COLLATE "C" above, cannot be said in the Prisma schema.

ALTER TABLE "redirects" ADD CONSTRAINT "redirects_one_target_check" CHECK (("page_id" IS NULL) <> ("url" IS NULL));

-- The key of the path above. The home page has none.
CREATE FUNCTION parent_key(key TEXT) RETURNS TEXT IMMUTABLE STRICT PARALLEL SAFE LANGUAGE sql AS $$
    SELECT CASE WHEN key <> '/' THEN coalesce(substring(key FROM '^(.+)/'), '/') END
$$;

CREATE INDEX "pages_live_parent_idx" ON "pages"("site_id", parent_key("live_path_key"));
