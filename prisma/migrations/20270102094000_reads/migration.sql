-- A change is told by its topics alone. No row needs converting: a node that starts reads everything anew.
ALTER TABLE "changes" DROP COLUMN "catalog", DROP COLUMN "path_keys", DROP COLUMN "all_pages";
