-- AlterEnum
ALTER TYPE "item_type" ADD VALUE 'asset';

-- CreateTable
CREATE TABLE "assets" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT,
    "draft_revision_id" UUID,
    "published_revision_id" UUID,
    "version" INTEGER NOT NULL DEFAULT 1,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updated_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "deleted_at" TIMESTAMPTZ(3),

    CONSTRAINT "assets_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "asset_revisions" (
    "id" UUID NOT NULL,
    "asset_id" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "origin" INTEGER NOT NULL,
    "note" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "source" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "imports" TEXT[],
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "asset_revisions_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "assets_draft_revision_id_key" ON "assets"("draft_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "assets_published_revision_id_key" ON "assets"("published_revision_id");

-- CreateIndex
CREATE UNIQUE INDEX "assets_site_id_key_key" ON "assets"("site_id", "key");

-- CreateIndex
CREATE INDEX "asset_revisions_fingerprint_idx" ON "asset_revisions"("fingerprint");

-- CreateIndex
CREATE UNIQUE INDEX "asset_revisions_asset_id_number_key" ON "asset_revisions"("asset_id", "number");

-- AddForeignKey
ALTER TABLE "assets" ADD CONSTRAINT "assets_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "assets" ADD CONSTRAINT "assets_draft_revision_id_fkey" FOREIGN KEY ("draft_revision_id") REFERENCES "asset_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "assets" ADD CONSTRAINT "assets_published_revision_id_fkey" FOREIGN KEY ("published_revision_id") REFERENCES "asset_revisions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "asset_revisions" ADD CONSTRAINT "asset_revisions_asset_id_fkey" FOREIGN KEY ("asset_id") REFERENCES "assets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER "asset_revisions_immutable" BEFORE UPDATE ON "asset_revisions"
    FOR EACH ROW EXECUTE FUNCTION "refuse_revision_update"();
