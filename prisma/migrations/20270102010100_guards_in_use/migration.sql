ALTER TABLE "installation" ADD COLUMN "has_guards" BOOLEAN NOT NULL DEFAULT false;
