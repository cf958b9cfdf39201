-- CreateTable
CREATE TABLE "receipts" (
    "key" TEXT NOT NULL,
    "series" TEXT,
    "content" BYTEA,
    "expires_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "receipts_pkey" PRIMARY KEY ("key")
);

-- CreateIndex
CREATE INDEX "receipts_series_idx" ON "receipts"("series");

-- CreateIndex
CREATE INDEX "receipts_expires_at_idx" ON "receipts"("expires_at");
