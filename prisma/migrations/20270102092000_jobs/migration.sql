CREATE TABLE "masterpage_jobs" (
    "kind" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "lane" TEXT NOT NULL,
    "run_at" TIMESTAMPTZ(3) NOT NULL,
    "retry_until" TIMESTAMPTZ(3),
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "lease" UUID,
    "leased_until" TIMESTAMPTZ(3),

    CONSTRAINT "masterpage_jobs_pkey" PRIMARY KEY ("kind","key")
);

CREATE INDEX "masterpage_jobs_kind_run_at_idx" ON "masterpage_jobs"("kind", "run_at");

-- Whatever is waiting keeps its time, its count of tries and its deadline.
INSERT INTO "masterpage_jobs" ("kind", "key", "lane", "run_at", "retry_until", "attempts", "leased_until")
SELECT 'webhook-delivery', "id"::text, "webhook_id"::text, "next_try_at", "retry_until", "attempts", "leased_until"
FROM "webhook_deliveries" WHERE "next_try_at" IS NOT NULL;

INSERT INTO "masterpage_jobs" ("kind", "key", "lane", "run_at", "retry_until", "attempts")
SELECT 'form-mail', "submission_id"::text, "submission_id"::text, "next_try_at", "retry_until", "attempts"
FROM "form_mails" WHERE "next_try_at" IS NOT NULL;

INSERT INTO "masterpage_jobs" ("kind", "key", "lane", "run_at")
SELECT DISTINCT 'scheduled-releases', "site_id"::text, "site_id"::text, date_trunc('second', now())
FROM "releases" WHERE "status" = 'scheduled';

ALTER TABLE "webhook_deliveries" DROP COLUMN "next_try_at", DROP COLUMN "retry_until", DROP COLUMN "leased_until";

ALTER TABLE "form_mails" DROP COLUMN "next_try_at", DROP COLUMN "retry_until";
