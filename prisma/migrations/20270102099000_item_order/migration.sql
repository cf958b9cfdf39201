-- A new item's row is written once, with its pointers, and so after its first revision.
ALTER TABLE "item_revisions" ALTER CONSTRAINT "item_revisions_item_id_fkey" DEFERRABLE INITIALLY DEFERRED;
