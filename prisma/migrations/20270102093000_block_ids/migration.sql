-- Gives every stored block an id. It is made from what the block holds, and from how many equal blocks come before it
-- in its revision, so a block that was left alone has the same id in all revisions, wherever it was moved.
ALTER TABLE "page_contents" DISABLE TRIGGER "page_contents_immutable";

UPDATE "page_contents" SET "blocks" = identified."blocks"
FROM (
  SELECT "revision_id", "placeholder_id",
    jsonb_agg(block || jsonb_build_object('id', left(encode(sha256(digest || int8send(copy)), 'hex'), 12)) ORDER BY place) AS "blocks"
  FROM (
    SELECT "revision_id", "placeholder_id", block, place, digest,
      row_number() OVER (PARTITION BY "revision_id", digest ORDER BY "placeholder_id", place) AS copy
    FROM "page_contents", jsonb_array_elements("blocks") WITH ORDINALITY AS element(block, place),
      sha256(convert_to((block - 'links')::text, 'UTF8')) AS digest
  ) AS counted
  GROUP BY "revision_id", "placeholder_id"
) AS identified
WHERE ("page_contents"."revision_id", "page_contents"."placeholder_id") = (identified."revision_id", identified."placeholder_id");

ALTER TABLE "page_contents" ENABLE TRIGGER "page_contents_immutable";
