-- AlterTable
ALTER TABLE "users" ALTER COLUMN "role" DROP NOT NULL;

-- AlterTable
ALTER TABLE "api_tokens" ADD COLUMN     "site_key" TEXT;

-- CreateTable
CREATE TABLE "site_roles" (
    "user_id" UUID NOT NULL,
    "site_key" TEXT NOT NULL,
    "role" "role" NOT NULL,

    CONSTRAINT "site_roles_pkey" PRIMARY KEY ("user_id","site_key")
);

-- AddForeignKey
ALTER TABLE "site_roles" ADD CONSTRAINT "site_roles_user_id_fkey" FOREIGN KEY ("user_id") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "site_roles" ADD CONSTRAINT "site_roles_site_key_fkey" FOREIGN KEY ("site_key") REFERENCES "sites"("key") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "api_tokens" ADD CONSTRAINT "api_tokens_site_key_fkey" FOREIGN KEY ("site_key") REFERENCES "sites"("key") ON DELETE CASCADE ON UPDATE CASCADE;

-- In the default site's log, these entries would name other sites to people who have no role on them.
UPDATE "audit_entries" SET "site_id" = "subject_id" WHERE "action" = 'site.create';
