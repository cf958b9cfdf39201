-- AlterTable
ALTER TABLE "page_revisions" ADD COLUMN     "copied_for_id" UUID,
ADD COLUMN     "copied_from_id" UUID;

-- CreateIndex
CREATE INDEX "page_revisions_copied_for_id_idx" ON "page_revisions"("copied_for_id");
