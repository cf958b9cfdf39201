ALTER TABLE "pushed_items" ADD COLUMN "sent" TEXT;
