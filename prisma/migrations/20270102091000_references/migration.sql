CREATE TABLE "revision_references" (
    "revision_id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "item_type" TEXT NOT NULL,
    "item_id" UUID NOT NULL,
    "targets" TEXT[] COLLATE "C",
    "is_complete" BOOLEAN NOT NULL DEFAULT true,

    CONSTRAINT "revision_references_pkey" PRIMARY KEY ("revision_id")
);

-- Every search reads the whole list of pending entries, so it is kept short.
CREATE INDEX "revision_references_targets_idx" ON "revision_references" USING GIN ("targets") WITH (gin_pending_list_limit = 256);

CREATE INDEX "revision_references_incomplete_idx" ON "revision_references" ("site_id") WHERE NOT "is_complete";
