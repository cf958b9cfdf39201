-- AlterTable
ALTER TABLE "redirects" ADD COLUMN "in_place" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "site_files" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "path" TEXT NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "type" TEXT NOT NULL,
    "content_id" UUID,
    "asset_id" UUID,
    "published" BOOLEAN NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "site_files_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "file_contents" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "hash" TEXT NOT NULL,
    "blob_id" UUID NOT NULL,

    CONSTRAINT "file_contents_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "imports" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "number" BIGSERIAL NOT NULL,
    "status" TEXT NOT NULL,
    "options" JSONB NOT NULL,
    "progress" JSONB NOT NULL,
    "summary" JSONB NOT NULL DEFAULT '{}',
    "problems" JSONB NOT NULL DEFAULT '[]',
    "items" JSONB NOT NULL DEFAULT '[]',
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "imports_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "imported_items" (
    "site_id" UUID NOT NULL,
    "type" "item_type" NOT NULL,
    "key" TEXT NOT NULL,
    "item_id" UUID NOT NULL,
    "revision_id" UUID NOT NULL,
    "hash" TEXT NOT NULL,
    "private_since" TIMESTAMPTZ(3),

    CONSTRAINT "imported_items_pkey" PRIMARY KEY ("site_id","type","key")
);

-- CreateTable
CREATE TABLE "release_values" (
    "release_id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "before" JSONB,
    "after" JSONB,

    CONSTRAINT "release_values_pkey" PRIMARY KEY ("release_id","kind","key")
);

-- CreateIndex
CREATE UNIQUE INDEX "site_files_site_id_key_key" ON "site_files"("site_id", "key");

-- CreateIndex
CREATE UNIQUE INDEX "file_contents_blob_id_key" ON "file_contents"("blob_id");

-- CreateIndex
CREATE UNIQUE INDEX "file_contents_site_id_hash_key" ON "file_contents"("site_id", "hash");

-- CreateIndex
CREATE UNIQUE INDEX "imports_number_key" ON "imports"("number");

-- CreateIndex
CREATE INDEX "imports_site_id_number_idx" ON "imports"("site_id", "number");

-- AddForeignKey
ALTER TABLE "site_files" ADD CONSTRAINT "site_files_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "site_files" ADD CONSTRAINT "site_files_content_id_fkey" FOREIGN KEY ("content_id") REFERENCES "file_contents"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "site_files" ADD CONSTRAINT "site_files_asset_id_fkey" FOREIGN KEY ("asset_id") REFERENCES "assets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "file_contents" ADD CONSTRAINT "file_contents_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "file_contents" ADD CONSTRAINT "file_contents_blob_id_fkey" FOREIGN KEY ("blob_id") REFERENCES "media_blobs"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "imports" ADD CONSTRAINT "imports_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "imported_items" ADD CONSTRAINT "imported_items_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "release_values" ADD CONSTRAINT "release_values_release_id_fkey" FOREIGN KEY ("release_id") REFERENCES "releases"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
