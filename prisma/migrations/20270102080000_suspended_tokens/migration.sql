CREATE TYPE "suspension" AS ENUM ('password', 'restore');

ALTER TABLE "api_tokens" ADD COLUMN "suspension" "suspension";
