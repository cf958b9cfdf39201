-- AlterTable
ALTER TABLE "webhook_deliveries" ADD COLUMN "submission_id" UUID;

-- CreateTable
CREATE TABLE "forms" (
    "id" UUID NOT NULL,
    "site_id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "fields" JSONB NOT NULL,
    "fields_version" INTEGER NOT NULL DEFAULT 1,
    "retired_fields" JSONB NOT NULL DEFAULT '[]',
    "submit_label" TEXT NOT NULL,
    "success_message" TEXT NOT NULL,
    "success_page_id" UUID,
    "recipients" TEXT[],
    "retention_days" INTEGER,
    "rate_limit" INTEGER NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "forms_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "form_submissions" (
    "id" UUID NOT NULL,
    "form_id" UUID NOT NULL,
    "number" BIGSERIAL NOT NULL,
    "answers" JSONB NOT NULL,
    "path" TEXT NOT NULL,
    "locale" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "form_submissions_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "form_mails" (
    "submission_id" UUID NOT NULL,
    "waiting" TEXT[],
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "next_try_at" TIMESTAMPTZ(3),
    "retry_until" TIMESTAMPTZ(3) NOT NULL,
    "error" TEXT,

    CONSTRAINT "form_mails_pkey" PRIMARY KEY ("submission_id")
);

-- CreateIndex
CREATE UNIQUE INDEX "forms_site_id_key_key" ON "forms"("site_id", "key");

-- CreateIndex
CREATE INDEX "form_submissions_form_id_number_idx" ON "form_submissions"("form_id", "number");

-- CreateIndex
CREATE INDEX "form_submissions_form_id_created_at_idx" ON "form_submissions"("form_id", "created_at");

-- CreateIndex
CREATE INDEX "form_mails_next_try_at_idx" ON "form_mails"("next_try_at");

-- CreateIndex
CREATE INDEX "webhook_deliveries_submission_id_idx" ON "webhook_deliveries"("submission_id");

-- AddForeignKey
ALTER TABLE "forms" ADD CONSTRAINT "forms_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "form_submissions" ADD CONSTRAINT "form_submissions_form_id_fkey" FOREIGN KEY ("form_id") REFERENCES "forms"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "form_mails" ADD CONSTRAINT "form_mails_submission_id_fkey" FOREIGN KEY ("submission_id") REFERENCES "form_submissions"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_submission_id_fkey" FOREIGN KEY ("submission_id") REFERENCES "form_submissions"("id") ON DELETE CASCADE ON UPDATE CASCADE;
