-- Objects that are already in a bucket get no owner, since a copy of the installation may be using them too.
ALTER TABLE "media_blobs" ADD COLUMN "owner" UUID;

CREATE TABLE "media_owners" (
    "place" TEXT NOT NULL,
    "id" UUID NOT NULL,
    "visits" TEXT[],

    CONSTRAINT "media_owners_pkey" PRIMARY KEY ("place")
);
