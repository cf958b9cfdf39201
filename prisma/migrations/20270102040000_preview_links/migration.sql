-- CreateEnum
CREATE TYPE "preview_purpose" AS ENUM ('shared', 'frame', 'library');

-- CreateTable
CREATE TABLE "preview_links" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "purpose" "preview_purpose" NOT NULL,
    "page_id" UUID,
    "view" JSONB,
    "reach" JSONB,
    "user_id" UUID,
    "token_id" UUID,
    "sign_in_id" UUID,
    "created_by" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "preview_links_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "preview_links_site_id_purpose_created_at_idx" ON "preview_links"("site_id", "purpose", "created_at");

-- CreateIndex
CREATE INDEX "preview_links_page_id_idx" ON "preview_links"("page_id");

-- CreateIndex
CREATE INDEX "preview_links_user_id_idx" ON "preview_links"("user_id");

-- CreateIndex
CREATE INDEX "preview_links_token_id_idx" ON "preview_links"("token_id");

-- CreateIndex
CREATE INDEX "preview_links_sign_in_id_idx" ON "preview_links"("sign_in_id");

-- AddForeignKey
ALTER TABLE "preview_links" ADD CONSTRAINT "preview_links_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "preview_links" ADD CONSTRAINT "preview_links_page_id_fkey" FOREIGN KEY ("page_id") REFERENCES "pages"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "preview_links" ADD CONSTRAINT "preview_links_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "preview_links" ADD CONSTRAINT "preview_links_token_id_fkey" FOREIGN KEY ("token_id") REFERENCES "api_tokens"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "preview_links" ADD CONSTRAINT "preview_links_sign_in_id_fkey" FOREIGN KEY ("sign_in_id") REFERENCES "sign_ins"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- The blobs that are there already get the first default, and new ones the second.
ALTER TABLE "media_blobs" ADD COLUMN "unchecked" BOOLEAN NOT NULL DEFAULT true;
ALTER TABLE "media_blobs" ALTER COLUMN "unchecked" SET DEFAULT false;
