-- Content has been inherited between placeholders of the same name, so those start out in one lineage.
ALTER TABLE "placeholders" ADD COLUMN "lineage" TEXT;
UPDATE "placeholders" SET "lineage" = "key";
ALTER TABLE "placeholders" ALTER COLUMN "lineage" SET NOT NULL;

CREATE TABLE "renames" (
    "number" BIGSERIAL NOT NULL,
    "site_id" UUID NOT NULL,
    "change" JSONB NOT NULL,

    CONSTRAINT "renames_pkey" PRIMARY KEY ("number")
);

CREATE TABLE "renamed_items" (
    "item_id" UUID NOT NULL,
    "rename_number" BIGINT NOT NULL,
    "last_revision" INTEGER NOT NULL,

    CONSTRAINT "renamed_items_pkey" PRIMARY KEY ("item_id", "rename_number")
);

ALTER TABLE "renames" ADD CONSTRAINT "renames_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "renamed_items" ADD CONSTRAINT "renamed_items_rename_number_fkey" FOREIGN KEY ("rename_number") REFERENCES "renames"("number") ON DELETE RESTRICT ON UPDATE CASCADE;
