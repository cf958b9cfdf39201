-- CreateTable
CREATE TABLE "pushed_items" (
    "site_id" UUID NOT NULL,
    "type" "item_type" NOT NULL,
    "key" TEXT NOT NULL,
    "is_draft" BOOLEAN NOT NULL,
    "name" TEXT NOT NULL,
    "digest" TEXT,
    "push_id" UUID NOT NULL,
    "folder" TEXT NOT NULL,
    "commit" TEXT,
    "pushed_by" TEXT NOT NULL,

    CONSTRAINT "pushed_items_pkey" PRIMARY KEY ("site_id","type","key","is_draft")
);

-- AddForeignKey
ALTER TABLE "pushed_items" ADD CONSTRAINT "pushed_items_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
