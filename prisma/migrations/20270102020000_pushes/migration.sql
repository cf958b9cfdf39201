-- CreateTable
CREATE TABLE "pushed_commits" (
    "site_id" UUID NOT NULL,
    "folder" TEXT NOT NULL,
    "commit" TEXT NOT NULL,
    "ancestors" TEXT[],
    "builds_on" TEXT[],
    "pushed_by" TEXT NOT NULL,
    "pushed_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "pushed_commits_pkey" PRIMARY KEY ("site_id","folder","commit")
);

-- AddForeignKey
ALTER TABLE "pushed_commits" ADD CONSTRAINT "pushed_commits_site_id_fkey" FOREIGN KEY ("site_id") REFERENCES "sites"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
