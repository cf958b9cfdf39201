-- These find the few pages that name code themselves, without reading the others.
CREATE INDEX "page_revisions_with_code_idx" ON "page_revisions" ("id") WHERE "code_behind" IS NOT NULL;
CREATE INDEX "page_contents_with_controls_idx" ON "page_contents" ("revision_id")
  WHERE "blocks" @? '$[*].source ? (@ like_regex "<app:" flag "i")';
