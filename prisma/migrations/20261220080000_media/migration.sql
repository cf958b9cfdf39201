CREATE TABLE "media" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "folder_id" UUID,
    "name" TEXT NOT NULL,
    "alt" TEXT NOT NULL,
    "focal_x" INTEGER NOT NULL DEFAULT 50,
    "focal_y" INTEGER NOT NULL DEFAULT 50,
    "blob_id" UUID NOT NULL,
    "type" TEXT NOT NULL,
    "width" INTEGER,
    "height" INTEGER,
    "animated" BOOLEAN NOT NULL,
    "has_alpha" BOOLEAN NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "media_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "media_folders" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "path" TEXT NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "media_folders_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "media_blobs" (
    "id" UUID NOT NULL,
    "store" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "unused_since" TIMESTAMPTZ(3),

    CONSTRAINT "media_blobs_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "media_chunks" (
    "blob_id" UUID NOT NULL,
    "start" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "media_chunks_pkey" PRIMARY KEY ("blob_id","start")
);

CREATE TABLE "media_variants" (
    "source_id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "blob_id" UUID NOT NULL,

    CONSTRAINT "media_variants_pkey" PRIMARY KEY ("source_id","key")
);

CREATE UNIQUE INDEX "media_blob_id_key" ON "media"("blob_id");
CREATE INDEX "media_site_id_created_at_id_idx" ON "media"("site_id", "created_at", "id");
CREATE INDEX "media_folder_id_created_at_id_idx" ON "media"("folder_id", "created_at", "id");
CREATE UNIQUE INDEX "media_folders_site_id_key_key" ON "media_folders"("site_id", "key");
CREATE UNIQUE INDEX "media_variants_blob_id_key" ON "media_variants"("blob_id");

ALTER TABLE "media" ADD CONSTRAINT "media_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "media" ADD CONSTRAINT "media_folder_id_fkey" FOREIGN KEY ("folder_id") REFERENCES "media_folders"("id") ON DELETE SET NULL ON UPDATE CASCADE;
ALTER TABLE "media" ADD CONSTRAINT "media_blob_id_fkey" FOREIGN KEY ("blob_id") REFERENCES "media_blobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "media_folders" ADD CONSTRAINT "media_folders_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
ALTER TABLE "media_chunks" ADD CONSTRAINT "media_chunks_blob_id_fkey" FOREIGN KEY ("blob_id") REFERENCES "media_blobs"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "media_variants" ADD CONSTRAINT "media_variants_source_id_fkey" FOREIGN KEY ("source_id") REFERENCES "media_blobs"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "media_variants" ADD CONSTRAINT "media_variants_blob_id_fkey" FOREIGN KEY ("blob_id") REFERENCES "media_blobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- What follows, and the COLLATE "C" above, cannot be said in the Prisma schema.

-- Most media is compressed already.
ALTER TABLE "media_chunks" ALTER COLUMN "bytes" SET STORAGE EXTERNAL;

-- Every id that stands anywhere in the text. The cost keeps the planner from working it out row by row.
CREATE FUNCTION ids_in(content TEXT) RETURNS UUID[] IMMUTABLE STRICT PARALLEL SAFE COST 100000 LANGUAGE sql AS $$
    -- LIKE is much quicker than the expression, and most content has no id.
    SELECT CASE WHEN content LIKE '%-____-____-____-%' THEN ARRAY(SELECT found[1]::uuid FROM regexp_matches(content COLLATE "C",
        '[0-9a-fA-F]{8}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{12}', 'g') AS found) ELSE '{}' END
$$;

CREATE INDEX "page_contents_ids_idx" ON "page_contents" USING GIN (ids_in("blocks"::text));
CREATE INDEX "page_revisions_ids_idx" ON "page_revisions" USING GIN (ids_in("details"::text || "fields"::text));
