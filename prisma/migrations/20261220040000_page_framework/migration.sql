-- AlterTable
ALTER TABLE "sites" ADD COLUMN     "themes" JSONB NOT NULL DEFAULT '{}';

-- AlterTable
ALTER TABLE "layout_revisions" ADD COLUMN     "code_behind" TEXT;

-- AlterTable
ALTER TABLE "component_revisions" ADD COLUMN     "code_behind" TEXT;

-- AlterTable
ALTER TABLE "page_revisions" ADD COLUMN     "code_behind" TEXT,
ADD COLUMN     "options" JSONB NOT NULL DEFAULT '{}';

-- CreateTable
CREATE TABLE "visitor_sessions" (
    "secret_hash" TEXT NOT NULL,
    "site_id" UUID NOT NULL,
    "data" JSONB NOT NULL,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "visitor_sessions_pkey" PRIMARY KEY ("secret_hash")
);

-- CreateIndex
CREATE INDEX "visitor_sessions_expires_at_idx" ON "visitor_sessions"("expires_at");

-- AddForeignKey
ALTER TABLE "visitor_sessions" ADD CONSTRAINT "visitor_sessions_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- Impact runs are a cache, and these were made without a list of routes.
DELETE FROM "impact_runs";
