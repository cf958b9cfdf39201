-- The rows of a database that has had these migrations.
-- migration: 20261220010000_init
-- migration: 20261220020000_access
-- migration: 20261220030000_moved_copies
-- migration: 20261220040000_page_framework
-- migration: 20261220050000_webhooks
-- migration: 20261220060000_site_content
-- migration: 20261220070000_site_roles
-- migration: 20261220080000_media
-- migration: 20261220090000_forms
-- migration: 20261220100000_assets
-- migration: 20261220110000_imports
-- migration: 20261220115000_pushes
TRUNCATE "_prisma_migrations", "access_links", "api_tokens", "asset_revisions", "assets", "audit_entries", "changes", "component_revisions", "component_uses", "components", "file_contents", "form_mails", "form_submissions", "forms", "impact_pages", "impact_runs", "imported_items", "imports", "installation", "layout_revision_contents", "layout_revision_placeholders", "layout_revisions", "layouts", "media", "media_blobs", "media_chunks", "media_folders", "media_variants", "menus", "page_contents", "page_revisions", "pages", "placeholders", "pushed_items", "redirects", "release_items", "release_values", "releases", "search_entries", "sign_ins", "site_files", "site_hosts", "site_locales", "site_roles", "sites", "strings", "throttles", "users", "visitor_sessions", "webhook_deliveries", "webhooks";
-- One statement, since foreign keys go in circles and are checked at its end.
WITH into__prisma_migrations AS (INSERT INTO "_prisma_migrations" ("id", "checksum", "finished_at", "migration_name", "logs", "rolled_back_at", "started_at", "applied_steps_count") OVERRIDING SYSTEM VALUE VALUES
  ('0ea8ac81-383c-45ba-a5b3-ad67390a2f49', 'bd9a55060d2cd0016ba9b135314c932ef3392b98d35afe51903f8e8ccfff7a43', '2026-12-20 13:55:26.968459+00', '20261220070000_site_roles', NULL, NULL, '2026-12-20 13:55:26.958517+00', '1'),
  ('2c031d29-d658-4f0f-8ec2-11d183a5770e', '52d0a39343219076fb819c5cc188fd44787efd34b6739eea4d6db881b8c53128', '2026-12-20 13:55:26.953167+00', '20261220060000_site_content', NULL, NULL, '2026-12-20 13:55:26.915392+00', '1'),
  ('48eea9d3-8c0a-44ce-b791-fd65508eee5c', 'c48de0de3fcb7b496f6fcf9e3c735c8b7d339ca0a4be3eb3f69ca169f46398b6', '2026-12-20 13:55:26.876936+00', '20261220030000_moved_copies', NULL, NULL, '2026-12-20 13:55:26.869953+00', '1'),
  ('54729723-ff4e-4b87-b110-f071bd8375f8', '2bb2881f9200ceebb9d586c540edb3310e4067b28c19a59333f6d07a13f1de6e', '2026-12-20 13:55:26.868891+00', '20261220020000_access', NULL, NULL, '2026-12-20 13:55:26.845076+00', '1'),
  ('5af1e710-9ac7-4dc0-a83e-799100e231ef', '481620b0824afa2661b6a247712fadb56830f9f7a6fffef30ce9ada4526bb078', '2026-12-20 13:55:27.039563+00', '20261220110000_imports', NULL, NULL, '2026-12-20 13:55:27.024349+00', '1'),
  ('7cbee188-d15d-4ee4-82cf-305ffd471ea2', '561bccebd4a3128231b7929f61f179960d49c028eaf34a0448180b97033d47ce', '2026-12-20 13:55:27.050147+00', '20261220115000_pushes', NULL, NULL, '2026-12-20 13:55:27.04059+00', '1'),
  ('9e7c4317-c24c-4b14-9b48-4cecfe4bd07a', '64f1ac5da05fdbaabddb674ecf65dc72e6c6bb58a0186379ab1c428b55074632', '2026-12-20 13:55:26.912171+00', '20261220050000_webhooks', NULL, NULL, '2026-12-20 13:55:26.894653+00', '1'),
  ('a1e59327-d800-4565-bfea-7659b19b0cff', '7beedefc9df41192dc9ccad15886e13d6d26fd85eddc56bd8cd24ac281e6ace1', '2026-12-20 13:55:27.011203+00', '20261220090000_forms', NULL, NULL, '2026-12-20 13:55:26.996686+00', '1'),
  ('a730e5cb-a813-4636-bf07-feda8eeae72e', '2ddb6fcee24e1c166a177b6e35f74685fdfe5948b60688cfdef3eb64554f30fc', '2026-12-20 13:55:26.839264+00', '20261220010000_init', NULL, NULL, '2026-12-20 13:55:26.756968+00', '1'),
  ('b2f78d16-84d7-4ace-98e8-866b4420c366', '933febe0403ce8d18aa1abc610a3836726b5b55af028b79ca4366a92de883df6', '2026-12-20 13:55:27.023501+00', '20261220100000_assets', NULL, NULL, '2026-12-20 13:55:27.011954+00', '1'),
  ('b33645a2-1bf4-4306-9ae5-1494b2ce1697', '18e05ca28fd2f34070a0ca857401692df2faf981a29126493335c9b1138ed630', '2026-12-20 13:55:26.893325+00', '20261220040000_page_framework', NULL, NULL, '2026-12-20 13:55:26.878674+00', '1'),
  ('c9b09b66-0fe3-4224-a0e9-6d3cb31078e9', '69d2f13fc90bf16a4cc8fba81c3b1ea6cf6288f85e3796a01bb725b7b16f552c', '2026-12-20 13:55:26.995949+00', '20261220080000_media', NULL, NULL, '2026-12-20 13:55:26.969822+00', '1')),
into_access_links AS (INSERT INTO "access_links" ("id", "kind", "user_id", "issuer_id", "secret_hash", "expires_at") OVERRIDING SYSTEM VALUE VALUES
  ('30bc518b-f743-4dfd-b7b6-2b48d2ec0a94', 'setup', NULL, NULL, 'd4d6285bc11340fd0fa3d379990c0928e56602844e0ad19f104b91400166b6a2', '2026-12-21 13:55:39.117+00'),
  ('a3270a11-e6bf-4dc4-a9b6-b158b8978398', 'invite', 'e73a7921-2b27-43c5-93c0-f5d9f266b60c', NULL, 'a617fa927c508d408a84a268f226a0c3d09f11459f4c2db8a954c7c7ba8d812e', '2026-12-27 13:55:38.397+00'),
  ('cc7fae64-f630-4192-ae71-022334d32967', 'setup', NULL, NULL, 'b2b065dccd35f745913512e4b251337b777cdf019b4542955ace5cf64f52488f', '2026-12-21 13:55:33.725+00')),
into_api_tokens AS (INSERT INTO "api_tokens" ("id", "user_id", "secret_hash", "name", "role", "created_at", "last_used_at", "expires_at", "site_key") OVERRIDING SYSTEM VALUE VALUES
  ('630448fd-1eec-4305-9966-753de0414f16', NULL, 'eb15f678dee3d68136ad64951c402e1d9b2cd5ee4385b5593d31397896eb9fa9', 'Sample', 'administrator', '2026-12-20 13:55:38.696+00', NULL, '2027-03-20 13:55:38.694+00', NULL)),
into_asset_revisions AS (INSERT INTO "asset_revisions" ("id", "asset_id", "number", "origin", "note", "description", "source", "fingerprint", "imports", "created_by", "created_at") OVERRIDING SYSTEM VALUE VALUES
  ('b17531ba-2365-41ac-a127-0a748bd60ac2', '78b5f627-41fa-487f-8853-e7072f97e990', '1', '1', '', '', 'body { margin: 0 }', '511d345609863bd9', '{}', 'Admin token', '2026-12-20 13:55:34.586+00')),
into_assets AS (INSERT INTO "assets" ("id", "site_id", "name", "key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('78b5f627-41fa-487f-8853-e7072f97e990', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'site.css', 'site.css', 'b17531ba-2365-41ac-a127-0a748bd60ac2', 'b17531ba-2365-41ac-a127-0a748bd60ac2', '2', '2026-12-20 13:55:34.564+00', '2026-12-20 13:55:34.564+00', NULL)),
into_audit_entries AS (INSERT INTO "audit_entries" ("id", "site_id", "actor", "action", "subject_id", "details", "created_at", "actor_id", "token_id") OVERRIDING SYSTEM VALUE VALUES
  ('1', NULL, 'Server', 'link.create', NULL, '{"kind": "setup"}', '2026-12-20 13:55:33.749+00', NULL, NULL),
  ('10', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'redirect.create', '5265a1c2-adb7-4600-8639-521cb0cf0aa9', '{"to": "/about", "name": "/moved"}', '2026-12-20 13:55:34.887+00', NULL, NULL),
  ('11', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'component.create', 'e6189daa-44db-44d5-8052-47273fb22676', '{"name": "note"}', '2026-12-20 13:55:34.948+00', NULL, NULL),
  ('12', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', 'eabd1c7a-74a0-4e07-99d5-700b2e1c311e', E'{"name": "Publish the component \\"note\\"", "itemCount": 1}', '2026-12-20 13:55:35.008+00', NULL, NULL),
  ('13', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'layout.create', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', '{"name": "site"}', '2026-12-20 13:55:35.124+00', NULL, NULL),
  ('14', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', '1ef69914-66f3-4253-9374-3e9337042594', E'{"name": "Publish the layout \\"site\\"", "itemCount": 1}', '2026-12-20 13:55:35.144+00', NULL, NULL),
  ('15', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'layout.create', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', '{"name": "columns"}', '2026-12-20 13:55:35.186+00', NULL, NULL),
  ('16', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', '320cfade-a9fa-443b-8ab7-9d511cdf9c5c', E'{"name": "Publish the layout \\"columns\\"", "itemCount": 1}', '2026-12-20 13:55:35.216+00', NULL, NULL),
  ('17', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.create', '98bdc1fc-d8b2-4d48-9875-810907c53a0a', '{"name": "/"}', '2026-12-20 13:55:35.315+00', NULL, NULL),
  ('18', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', '10f49a02-aebd-4886-a247-b15b504498d7', E'{"name": "Publish the page \\"/\\"", "itemCount": 1}', '2026-12-20 13:55:35.378+00', NULL, NULL),
  ('19', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.create', 'f2f40e1e-9f1e-4817-ae5a-337e52374d91', '{"name": "/de"}', '2026-12-20 13:55:35.439+00', NULL, NULL),
  ('2', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'site.create', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '{"name": "harbour"}', '2026-12-20 13:55:33.93+00', NULL, NULL),
  ('20', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', '53b785f0-efad-4daa-a909-1a07688b7bc1', E'{"name": "Publish the page \\"/de\\"", "itemCount": 1}', '2026-12-20 13:55:35.478+00', NULL, NULL),
  ('21', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.create', '34f20af3-e8da-412e-8cd4-03aefeae4912', '{"name": "/contact"}', '2026-12-20 13:55:35.526+00', NULL, NULL),
  ('22', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', 'ea95daed-50df-43e8-9585-417691fbc8dd', E'{"name": "Publish the page \\"/contact\\"", "itemCount": 1}', '2026-12-20 13:55:35.556+00', NULL, NULL),
  ('23', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.create', '1dc28ddc-f696-4daf-88e9-dd7ae734d7eb', '{"name": "/visits"}', '2026-12-20 13:55:35.612+00', NULL, NULL),
  ('24', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', 'ec6ac66d-25b4-43ef-8cd1-700fca3b7ffc', E'{"name": "Publish the page \\"/visits\\"", "itemCount": 1}', '2026-12-20 13:55:35.645+00', NULL, NULL),
  ('25', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.create', '64ecf209-6ead-4ce9-a4f4-e875c86c04e3', '{"name": "/draft"}', '2026-12-20 13:55:35.699+00', NULL, NULL),
  ('26', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.create', '76c39cee-9ba0-464f-b5b4-7e0f2261ba63', '{"name": "/about"}', '2026-12-20 13:55:35.718+00', NULL, NULL),
  ('27', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', '2636577c-5a29-4b91-9279-ae5cc34878c1', E'{"name": "Publish the page \\"/about\\"", "itemCount": 1}', '2026-12-20 13:55:35.731+00', NULL, NULL),
  ('28', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.update', '76c39cee-9ba0-464f-b5b4-7e0f2261ba63', '{"name": "/about"}', '2026-12-20 13:55:35.805+00', NULL, NULL),
  ('29', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', '50f3975f-48d2-401a-808e-d93f030213b9', E'{"name": "Publish the page \\"/about\\"", "itemCount": 1}', '2026-12-20 13:55:35.891+00', NULL, NULL),
  ('3', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'folder.create', '75b5ae2a-c695-4e25-ac5c-cb4c843cfa9a', '{"name": "Photos"}', '2026-12-20 13:55:34.055+00', NULL, NULL),
  ('30', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'placeholder.rename', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', '{"to": "story", "from": "main", "name": "columns"}', '2026-12-20 13:55:36.087+00', NULL, NULL),
  ('31', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', '1f8e483b-c8b8-46a3-8435-c3092ab03eb2', E'{"name": "Rename \\"main\\" to \\"story\\" in the layout \\"columns\\"", "itemCount": 1}', '2026-12-20 13:55:36.108+00', NULL, NULL),
  ('32', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.update', '98bdc1fc-d8b2-4d48-9875-810907c53a0a', '{"name": "/"}', '2026-12-20 13:55:36.15+00', NULL, NULL),
  ('34', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.schedule', 'ac9300ee-0fbc-49da-961b-6666973acba6', '{"at": "2999-01-01T00:00:00Z", "name": "Later"}', '2026-12-20 13:55:36.235+00', NULL, NULL),
  ('35', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.create', '02349c15-5790-4cbd-83aa-fc01b9ff1e51', '{"name": "/gone"}', '2026-12-20 13:55:36.281+00', NULL, NULL),
  ('36', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', 'cae14fd9-e18a-4a0e-8620-6d1faa07efcf', E'{"name": "Publish the page \\"/gone\\"", "itemCount": 1}', '2026-12-20 13:55:36.299+00', NULL, NULL),
  ('37', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', '333ee581-146c-4288-bf8e-8dff1b2da807', E'{"name": "Unpublish the page \\"/gone\\"", "itemCount": 1}', '2026-12-20 13:55:36.323+00', NULL, NULL),
  ('38', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'page.delete', '02349c15-5790-4cbd-83aa-fc01b9ff1e51', '{"name": "/gone"}', '2026-12-20 13:55:36.328+00', NULL, NULL),
  ('39', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'layout.create', 'aa73cc79-e270-4f85-805c-890671810d00', '{"name": "pushed"}', '2026-12-20 13:55:36.378+00', NULL, NULL),
  ('4', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'media.create', '9cc6a976-e697-465b-8f5e-50704c925c3d', '{"name": "flag.png"}', '2026-12-20 13:55:34.453+00', NULL, NULL),
  ('40', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', 'dcf8d133-b472-49ac-8bcf-f60d13b0affb', E'{"name": "Push: \\"pushed\\"", "itemCount": 1}', '2026-12-20 13:55:36.391+00', NULL, NULL),
  ('41', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'layout.update', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', '{"name": "columns"}', '2026-12-20 13:55:36.44+00', NULL, NULL),
  ('42', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'webhook.create', 'e4147cb1-cb87-4530-85d7-aa4a82550b2b', '{"name": "127.0.0.1:38697"}', '2026-12-20 13:55:36.858+00', NULL, NULL),
  ('43', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'webhook.update', 'e4147cb1-cb87-4530-85d7-aa4a82550b2b', '{"name": "receiver.invalid", "fields": ["url", "enabled"]}', '2026-12-20 13:55:37.686+00', NULL, NULL),
  ('44', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', 'f72f7ba0-1e38-42a6-bc45-f1f702e87042', '{"name": "Import", "itemCount": 2}', '2026-12-20 13:55:38.167+00', NULL, NULL),
  ('45', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'import.run', 'f50a9e64-a9ec-476b-b022-d1df8452c181', '{"name": "a site", "release": "f72f7ba0-1e38-42a6-bc45-f1f702e87042"}', '2026-12-20 13:55:38.178+00', NULL, NULL),
  ('46', NULL, 'Admin token', 'user.invite', 'd94d3d09-e83f-49ac-a91b-e592282da631', '{"name": "member-1@example.com", "role": null, "siteRoles": {"harbour": "editor"}}', '2026-12-20 13:55:38.307+00', NULL, NULL),
  ('47', NULL, 'Admin token', 'link.create', 'd94d3d09-e83f-49ac-a91b-e592282da631', '{"kind": "invite", "name": "member-1@example.com"}', '2026-12-20 13:55:38.317+00', NULL, NULL),
  ('48', NULL, 'member-1', 'link.accept', 'd94d3d09-e83f-49ac-a91b-e592282da631', '{"kind": "invite", "name": "member-1@example.com"}', '2026-12-20 13:55:38.358+00', 'd94d3d09-e83f-49ac-a91b-e592282da631', NULL),
  ('49', NULL, 'member-1', 'sign-in.create', 'd94d3d09-e83f-49ac-a91b-e592282da631', '{"name": "member-1@example.com", "signIn": "832afe6f-37b2-4445-8cd6-f78c02568190", "address": "127.0.0.1"}', '2026-12-20 13:55:38.374+00', 'd94d3d09-e83f-49ac-a91b-e592282da631', NULL),
  ('5', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'form.create', 'f335e276-6718-47fb-a7d2-609a3fd0d4ef', '{"name": "Contact"}', '2026-12-20 13:55:34.51+00', NULL, NULL),
  ('50', NULL, 'Admin token', 'user.invite', 'e73a7921-2b27-43c5-93c0-f5d9f266b60c', '{"name": "viewer-2@example.com", "role": "viewer"}', '2026-12-20 13:55:38.395+00', NULL, NULL),
  ('51', NULL, 'Admin token', 'link.create', 'e73a7921-2b27-43c5-93c0-f5d9f266b60c', '{"kind": "invite", "name": "viewer-2@example.com"}', '2026-12-20 13:55:38.402+00', NULL, NULL),
  ('52', NULL, 'Anonymous', 'sign-in.fail', NULL, '{"address": "127.0.0.1"}', '2026-12-20 13:55:38.683+00', NULL, NULL),
  ('53', NULL, 'Admin token', 'token.create', '630448fd-1eec-4305-9966-753de0414f16', '{"name": "Sample", "role": "administrator", "expiresAt": "2027-03-20T13:55:38.694Z"}', '2026-12-20 13:55:38.721+00', NULL, NULL),
  ('54', NULL, 'Server', 'link.create', NULL, '{"kind": "setup"}', '2026-12-20 13:55:39.122+00', NULL, NULL),
  ('6', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'asset.create', '78b5f627-41fa-487f-8853-e7072f97e990', '{"name": "site.css"}', '2026-12-20 13:55:34.603+00', NULL, NULL),
  ('7', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'release.publish', 'dd0ac9cc-449f-4666-9856-6738767f2f56', E'{"name": "Publish the asset \\"site.css\\"", "itemCount": 1}', '2026-12-20 13:55:34.632+00', NULL, NULL),
  ('8', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'strings.translate', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '{"name": "de", "count": 1, "replaced": []}', '2026-12-20 13:55:34.721+00', NULL, NULL),
  ('9', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Admin token', 'menu.create', '2814d6f9-494d-413f-ad9d-62b8149754da', '{"name": "main"}', '2026-12-20 13:55:34.833+00', NULL, NULL)),
into_changes AS (INSERT INTO "changes" ("number", "site_id", "release_id", "catalog", "path_keys", "all_pages", "created_at", "topics") OVERRIDING SYSTEM VALUE VALUES
  ('1', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', NULL, 'true', '{}', 'false', '2026-12-20 13:55:33.829+00', '{}'),
  ('10', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '10f49a02-aebd-4886-a247-b15b504498d7', 'false', '{/}', 'false', '2026-12-20 13:55:35.274+00', '{"address /",pages,"page-at /","translations 98bdc1fc-d8b2-4d48-9875-810907c53a0a"}'),
  ('11', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', NULL, 'false', '{}', 'false', '2026-12-20 13:55:35.419+00', '{"translations 98bdc1fc-d8b2-4d48-9875-810907c53a0a","translations f2f40e1e-9f1e-4817-ae5a-337e52374d91"}'),
  ('12', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '53b785f0-efad-4daa-a909-1a07688b7bc1', 'false', '{/de}', 'false', '2026-12-20 13:55:35.419+00', '{"address /de",pages,"page-at /de","children /","descendants /","translations 98bdc1fc-d8b2-4d48-9875-810907c53a0a","translations f2f40e1e-9f1e-4817-ae5a-337e52374d91"}'),
  ('13', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'ea95daed-50df-43e8-9585-417691fbc8dd', 'false', '{/contact}', 'false', '2026-12-20 13:55:35.502+00', '{"address /contact",pages,"page-at /contact","children /","descendants /","translations 34f20af3-e8da-412e-8cd4-03aefeae4912"}'),
  ('14', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'ec6ac66d-25b4-43ef-8cd1-700fca3b7ffc', 'false', '{/visits}', 'false', '2026-12-20 13:55:35.585+00', '{"address /visits",pages,"page-at /visits","children /","descendants /","translations 1dc28ddc-f696-4daf-88e9-dd7ae734d7eb"}'),
  ('15', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '2636577c-5a29-4b91-9279-ae5cc34878c1', 'false', '{/about}', 'false', '2026-12-20 13:55:35.709+00', '{"address /about",pages,"page-at /about","children /","descendants /","translations 76c39cee-9ba0-464f-b5b4-7e0f2261ba63"}'),
  ('16', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '50f3975f-48d2-401a-808e-d93f030213b9', 'false', '{/about}', 'false', '2026-12-20 13:55:35.75+00', '{"address /about",pages}'),
  ('17', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '1f8e483b-c8b8-46a3-8435-c3092ab03eb2', 'true', '{}', 'false', '2026-12-20 13:55:35.97+00', '{placeholders}'),
  ('18', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'cae14fd9-e18a-4a0e-8620-6d1faa07efcf', 'false', '{/gone}', 'false', '2026-12-20 13:55:36.266+00', '{"address /gone",pages,"page-at /gone","children /","descendants /","translations 02349c15-5790-4cbd-83aa-fc01b9ff1e51"}'),
  ('19', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '333ee581-146c-4288-bf8e-8dff1b2da807', 'false', '{/gone}', 'false', '2026-12-20 13:55:36.314+00', '{"address /gone",pages,"page-at /gone","children /","descendants /","translations 02349c15-5790-4cbd-83aa-fc01b9ff1e51"}'),
  ('2', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', NULL, 'false', '{}', 'false', '2026-12-20 13:55:34.481+00', '{"form f335e276-6718-47fb-a7d2-609a3fd0d4ef","form contact"}'),
  ('20', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'dcf8d133-b472-49ac-8bcf-f60d13b0affb', 'true', '{}', 'false', '2026-12-20 13:55:36.352+00', '{}'),
  ('21', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', NULL, 'false', '{/old.txt}', 'false', '2026-12-20 13:55:38.059+00', '{}'),
  ('22', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'f72f7ba0-1e38-42a6-bc45-f1f702e87042', 'true', '{/old.aspx}', 'false', '2026-12-20 13:55:38.059+00', '{"address /old.aspx",pages,"page-at /old.aspx","children /","descendants /","translations 5437abb1-5c67-417c-9526-6edc3501781b"}'),
  ('3', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'dd0ac9cc-449f-4666-9856-6738767f2f56', 'true', '{}', 'false', '2026-12-20 13:55:34.564+00', '{}'),
  ('4', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', NULL, 'false', '{}', 'false', '2026-12-20 13:55:34.704+00', '{"strings de"}'),
  ('5', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', NULL, 'false', '{}', 'false', '2026-12-20 13:55:34.787+00', '{"menu main"}'),
  ('6', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', NULL, 'false', '{/moved}', 'false', '2026-12-20 13:55:34.864+00', '{"address /moved"}'),
  ('7', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'eabd1c7a-74a0-4e07-99d5-700b2e1c311e', 'true', '{}', 'false', '2026-12-20 13:55:34.919+00', '{}'),
  ('8', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '1ef69914-66f3-4253-9374-3e9337042594', 'true', '{}', 'false', '2026-12-20 13:55:35.054+00', '{}'),
  ('9', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '320cfade-a9fa-443b-8ab7-9d511cdf9c5c', 'true', '{}', 'false', '2026-12-20 13:55:35.162+00', '{}')),
into_component_revisions AS (INSERT INTO "component_revisions" ("id", "component_id", "number", "origin", "note", "description", "source", "properties", "created_by", "created_at", "code_behind") OVERRIDING SYSTEM VALUE VALUES
  ('d0c8d7f7-4258-4c0e-ac8f-450870f2b1d7', 'e6189daa-44db-44d5-8052-47273fb22676', '1', '1', '', '', '<aside>{{props.text}}</aside>', '[{"name": "text", "type": "text"}]', 'Admin token', '2026-12-20 13:55:34.938+00', NULL)),
into_component_uses AS (INSERT INTO "component_uses" ("id", "component_key", "layout_revision_id", "component_revision_id", "page_revision_id") OVERRIDING SYSTEM VALUE VALUES
  ('1', 'note', '4aaf058d-ac51-4b6f-8c22-23dde0a16879', NULL, NULL),
  ('2', 'asset:site.css', '4aaf058d-ac51-4b6f-8c22-23dde0a16879', NULL, NULL),
  ('3', 'note', NULL, NULL, '5c1adaa1-3c5d-4ec8-9b13-ba11051dbc7c'),
  ('4', 'note', NULL, NULL, '45268e59-f5e9-4c5f-b10d-46f109bcc918')),
into_components AS (INSERT INTO "components" ("id", "site_id", "name", "key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('e6189daa-44db-44d5-8052-47273fb22676', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'note', 'note', 'd0c8d7f7-4258-4c0e-ac8f-450870f2b1d7', 'd0c8d7f7-4258-4c0e-ac8f-450870f2b1d7', '2', '2026-12-20 13:55:34.919+00', '2026-12-20 13:55:34.919+00', NULL)),
into_file_contents AS (INSERT INTO "file_contents" ("id", "site_id", "hash", "blob_id") OVERRIDING SYSTEM VALUE VALUES
  ('8a2c3f79-abd5-42ac-a365-17440c0b9043', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'c7d9388ac796ddd78fd771901b8a969fde013d8705abcdad6c27e19fd11dfad7', '5a2a123c-8930-4306-a069-51fa2729aec7')),
into_form_mails AS (INSERT INTO "form_mails" ("submission_id", "waiting", "attempts", "next_try_at", "retry_until", "error") OVERRIDING SYSTEM VALUE VALUES
  ('4eb52330-a2e3-4179-a911-86640bc7f6b5', '{}', '1', NULL, '2026-12-21 13:55:36.928+00', NULL)),
into_form_submissions AS (INSERT INTO "form_submissions" ("id", "form_id", "number", "answers", "path", "locale", "created_at") OVERRIDING SYSTEM VALUE VALUES
  ('4eb52330-a2e3-4179-a911-86640bc7f6b5', 'f335e276-6718-47fb-a7d2-609a3fd0d4ef', '1', E'[{"key": "name", "type": "text", "label": "Name", "value": "A visitor"}, {"key": "email", "type": "email", "label": "Email", "value": ""}, {"key": "message", "type": "long-text", "label": "Message", "value": "Tab\\t, \\\\N, it''s \\"ünï\\" 🌊"}]', '/contact', 'en', '2026-12-20 13:55:36.925+00')),
into_forms AS (INSERT INTO "forms" ("id", "site_id", "name", "key", "fields", "fields_version", "retired_fields", "submit_label", "success_message", "success_page_id", "recipients", "retention_days", "rate_limit", "version") OVERRIDING SYSTEM VALUE VALUES
  ('f335e276-6718-47fb-a7d2-609a3fd0d4ef', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Contact', 'contact', '[{"key": "name", "type": "text", "label": "Name", "required": true, "maxLength": 20}, {"key": "email", "type": "email", "label": "Email"}, {"key": "message", "type": "long-text", "label": "Message"}]', '1', '[]', 'Send', 'Thank you. We have received your form.', NULL, '{desk@example.com}', NULL, '10', '1')),
into_impact_pages AS (INSERT INTO "impact_pages" ("run_id", "position", "broken", "finding") OVERRIDING SYSTEM VALUE VALUES
  ('0fa47f1e-6b03-4adb-aff0-32f161acae20', '1', 'true', '{"id": "98bdc1fc-d8b2-4d48-9875-810907c53a0a", "path": "/", "title": "Title", "broken": true, "errors": [], "layout": "columns", "unplaced": [{"blockCount": 1, "placeholder": "ContentPlaceHolder2", "placeholderId": "ebb77464-989e-4a85-8308-ea202dea4f6b"}]}'),
  ('0fa47f1e-6b03-4adb-aff0-32f161acae20', '2', 'false', '{"id": "76c39cee-9ba0-464f-b5b4-7e0f2261ba63", "path": "/about", "title": "Title", "broken": false, "errors": [], "layout": "columns", "unplaced": []}'),
  ('0fa47f1e-6b03-4adb-aff0-32f161acae20', '3', 'false', '{"id": "34f20af3-e8da-412e-8cd4-03aefeae4912", "path": "/contact", "title": "Title", "broken": false, "errors": [], "layout": "columns", "unplaced": []}'),
  ('0fa47f1e-6b03-4adb-aff0-32f161acae20', '4', 'false', '{"id": "f2f40e1e-9f1e-4817-ae5a-337e52374d91", "path": "/de", "title": "Title", "broken": false, "errors": [], "layout": "columns", "unplaced": []}')),
into_impact_runs AS (INSERT INTO "impact_runs" ("id", "site_id", "fingerprint", "layouts", "total", "done", "finished", "updated_at") OVERRIDING SYSTEM VALUE VALUES
  ('0fa47f1e-6b03-4adb-aff0-32f161acae20', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'zq_Z5YzX_0PFDNBSpXW89e1nB_dRTmMJpOVoRrknRIo', '{"routes": [], "requires": [], "templates": [{"id": "1952f16e-565b-4f7c-9901-58b5dae9fe9b", "name": "columns", "type": "layout", "error": null}], "suggestedRenames": []}', '4', '4', 'true', '2026-12-20 13:55:36.778+00')),
into_imported_items AS (INSERT INTO "imported_items" ("site_id", "type", "key", "item_id", "revision_id", "hash", "private_since") OVERRIDING SYSTEM VALUE VALUES
  ('aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'layout', 'site.master', 'c2dc3b0a-0da0-43f5-b746-2a211aac9a8a', 'e4f9f112-1f46-429c-abbf-7ffa340e127d', 'I0eRbqBoSAXgXVF5kJzrDjqETlLN9PDvxdXIUtitsA0', NULL),
  ('aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'page', 'old.aspx', '5437abb1-5c67-417c-9526-6edc3501781b', 'e9672162-3ff4-40a0-bd30-11e39fe3e621', 'D0CTj4mM-c83IDHiycmYtMuCW26w8DKX5OJZtGthfGs', NULL)),
into_imports AS (INSERT INTO "imports" ("id", "site_id", "number", "status", "options", "progress", "summary", "problems", "items", "created_by", "created_at", "updated_at") OVERRIDING SYSTEM VALUE VALUES
  ('f50a9e64-a9ec-476b-b022-d1df8452c181', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '1', 'done', '{"site": "harbour", "wait": true, "publish": true}', '{"done": 0, "step": "finished", "total": 0}', '{"kind": "web-forms", "root": "", "roots": [], "counts": [{"type": "layout", "count": 1, "outcome": "created"}, {"type": "page", "count": 1, "outcome": "created"}, {"type": "file", "count": 1, "outcome": "created"}], "masters": ["Site.master"], "release": "f72f7ba0-1e38-42a6-bc45-f1f702e87042", "published": true, "problemCounts": {"info": 1, "error": 0, "warning": 0}}', E'[{"code": "no-home-page", "file": "", "line": null, "message": "The site has no default document, so nothing answers at \\"/\\". Add a redirect from there.", "severity": "info"}]', '[{"id": "c2dc3b0a-0da0-43f5-b746-2a211aac9a8a", "file": "Site.master", "name": "Site-2", "type": "layout", "outcome": "created", "placeholders": ["Main"]}, {"id": "5437abb1-5c67-417c-9526-6edc3501781b", "file": "Old.aspx", "name": "/Old.aspx", "type": "page", "layout": "Site-2", "outcome": "created"}]', 'Admin token', '2026-12-20 13:55:37.746+00', '2026-12-20 13:55:38.059+00')),
into_installation AS (INSERT INTO "installation" ("id", "last_change", "secret") OVERRIDING SYSTEM VALUE VALUES
  ('1', '22', 'e85f2834-3dfc-4673-a80b-6acbd0b7fcb75e946663-14a4-4104-b43a-53caeac04753')),
into_layout_revision_contents AS (INSERT INTO "layout_revision_contents" ("revision_id", "placeholder_id", "name") OVERRIDING SYSTEM VALUE VALUES
  ('85711c47-8c30-4bea-8a3c-1c2d818d6915', '3538ab87-240e-4725-8c40-b2f83ee71b7a', 'body'),
  ('a20087ca-62c7-4160-adeb-8c5148a74edc', '3538ab87-240e-4725-8c40-b2f83ee71b7a', 'body'),
  ('eddfda24-fb1c-48ec-9bd6-73b9586eaba5', '3538ab87-240e-4725-8c40-b2f83ee71b7a', 'body')),
into_layout_revision_placeholders AS (INSERT INTO "layout_revision_placeholders" ("revision_id", "placeholder_id", "name", "position") OVERRIDING SYSTEM VALUE VALUES
  ('4aaf058d-ac51-4b6f-8c22-23dde0a16879', '3538ab87-240e-4725-8c40-b2f83ee71b7a', 'body', '1'),
  ('4aaf058d-ac51-4b6f-8c22-23dde0a16879', '9a2d5d25-ce87-4a12-909a-10f20976770f', 'footer', '2'),
  ('85711c47-8c30-4bea-8a3c-1c2d818d6915', '1f643159-62f1-46aa-bfe1-559ae56aaf75', 'ContentPlaceHolder1', '2'),
  ('85711c47-8c30-4bea-8a3c-1c2d818d6915', '76cf9183-c8fc-465a-b458-c8c19ffeb839', 'story', '1'),
  ('85711c47-8c30-4bea-8a3c-1c2d818d6915', 'ebb77464-989e-4a85-8308-ea202dea4f6b', 'ContentPlaceHolder2', '3'),
  ('a20087ca-62c7-4160-adeb-8c5148a74edc', '1f643159-62f1-46aa-bfe1-559ae56aaf75', 'ContentPlaceHolder1', '2'),
  ('a20087ca-62c7-4160-adeb-8c5148a74edc', '76cf9183-c8fc-465a-b458-c8c19ffeb839', 'story', '1'),
  ('c36e7760-47cf-43dc-a485-a576b7508970', '49d587fa-2b5b-434e-8109-35e6a454d795', 'main', '1'),
  ('e4f9f112-1f46-429c-abbf-7ffa340e127d', '5465a838-b1d8-46b8-8331-bc35dcf3703f', 'Main', '1'),
  ('eddfda24-fb1c-48ec-9bd6-73b9586eaba5', '1f643159-62f1-46aa-bfe1-559ae56aaf75', 'ContentPlaceHolder1', '2'),
  ('eddfda24-fb1c-48ec-9bd6-73b9586eaba5', '76cf9183-c8fc-465a-b458-c8c19ffeb839', 'main', '1'),
  ('eddfda24-fb1c-48ec-9bd6-73b9586eaba5', 'ebb77464-989e-4a85-8308-ea202dea4f6b', 'ContentPlaceHolder2', '3')),
into_layout_revisions AS (INSERT INTO "layout_revisions" ("id", "layout_id", "number", "origin", "note", "parent_id", "description", "source", "source_generated", "placeholder_count", "created_by", "created_at", "code_behind", "fields") OVERRIDING SYSTEM VALUE VALUES
  ('4aaf058d-ac51-4b6f-8c22-23dde0a16879', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', '1', '1', '', NULL, '', '<!doctype html><html lang="{{page.locale}}"><head runat="server"><title>{{page.title}}</title>
<link rel="stylesheet" href="{{asset "site.css"}}"></head>
<body>{{#each (menu "main")}}<a href="{{url}}">{{label}}</a>{{/each}}{{t "Welcome"}}{{placeholder "body"}}
{{#placeholder "footer"}}{{component "note" text="Default footer"}}{{/placeholder}}</body></html>', 'false', '0', 'Admin token', '2026-12-20 13:55:35.083+00', NULL, '[]'),
  ('85711c47-8c30-4bea-8a3c-1c2d818d6915', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', '2', '1', '"main" renamed to "story" in the layout "columns"', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', '', '{{#content "body"}}<main>{{placeholder "story"}}</main>{{placeholders}}{{/content}}', 'false', '2', 'Admin token', '2026-12-20 13:55:36.072+00', NULL, '[]'),
  ('a20087ca-62c7-4160-adeb-8c5148a74edc', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', '3', '3', '', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', '', '{{#content "body"}}<main>{{placeholder "story"}}</main>{{placeholders}}{{/content}}', 'false', '1', 'Admin token', '2026-12-20 13:55:36.429+00', NULL, '[]'),
  ('c36e7760-47cf-43dc-a485-a576b7508970', 'aa73cc79-e270-4f85-805c-890671810d00', '1', '1', '', NULL, '', '{{placeholder "main"}}', 'false', '0', 'Admin token', '2026-12-20 13:55:36.363+00', NULL, '[]'),
  ('e4f9f112-1f46-429c-abbf-7ffa340e127d', 'c2dc3b0a-0da0-43f5-b746-2a211aac9a8a', '1', '1', 'Imported from Site.master', NULL, 'Imported from Site.master', '<!DOCTYPE html>
<html><head runat="server"><title></title></head>
<body>{{placeholder "Main"}}</body></html>
', 'false', '0', 'Admin token', '2026-12-20 13:55:38.08+00', NULL, '[]'),
  ('eddfda24-fb1c-48ec-9bd6-73b9586eaba5', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', '1', '1', '', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', '', '{{#content "body"}}<main>{{placeholder "main"}}</main>{{placeholders}}{{/content}}', 'false', '2', 'Admin token', '2026-12-20 13:55:35.172+00', NULL, '[]')),
into_layouts AS (INSERT INTO "layouts" ("id", "site_id", "name", "key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'columns', 'columns', 'a20087ca-62c7-4160-adeb-8c5148a74edc', '85711c47-8c30-4bea-8a3c-1c2d818d6915', '5', '2026-12-20 13:55:35.162+00', '2026-12-20 13:55:36.417+00', NULL),
  ('56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'site', 'site', '4aaf058d-ac51-4b6f-8c22-23dde0a16879', '4aaf058d-ac51-4b6f-8c22-23dde0a16879', '2', '2026-12-20 13:55:35.054+00', '2026-12-20 13:55:35.054+00', NULL),
  ('aa73cc79-e270-4f85-805c-890671810d00', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'pushed', 'pushed', 'c36e7760-47cf-43dc-a485-a576b7508970', 'c36e7760-47cf-43dc-a485-a576b7508970', '2', '2026-12-20 13:55:36.352+00', '2026-12-20 13:55:36.352+00', NULL),
  ('c2dc3b0a-0da0-43f5-b746-2a211aac9a8a', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Site-2', 'site-2', 'e4f9f112-1f46-429c-abbf-7ffa340e127d', 'e4f9f112-1f46-429c-abbf-7ffa340e127d', '2', '2026-12-20 13:55:38.059+00', '2026-12-20 13:55:38.059+00', NULL)),
into_media AS (INSERT INTO "media" ("id", "site_id", "folder_id", "name", "alt", "focal_x", "focal_y", "blob_id", "type", "width", "height", "animated", "has_alpha", "version", "created_by", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('9cc6a976-e697-465b-8f5e-50704c925c3d', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '1b0a457a-4471-447d-a121-8d7b1e8e7cd7', 'flag.png', 'A flag', '50', '50', 'cbe1cc4b-8c77-40ea-be8b-87fde798fc99', 'image/png', '40', '20', 'false', 'false', '1', 'Admin token', '2026-12-20 13:55:34.44+00', '2026-12-20 13:55:34.44+00', NULL)),
into_media_blobs AS (INSERT INTO "media_blobs" ("id", "store", "size", "unused_since") OVERRIDING SYSTEM VALUE VALUES
  ('4e223a61-85cf-4668-9c52-d75e88dc1a50', 'postgres', '580', NULL),
  ('51d5c33b-c537-4651-bac0-0fa3eb5a2116', 'postgres', '335', NULL),
  ('5a2a123c-8930-4306-a069-51fa2729aec7', 'postgres', '6', NULL),
  ('cbe1cc4b-8c77-40ea-be8b-87fde798fc99', 'postgres', '108', NULL),
  ('cd2d1157-5c1a-4722-aee1-64c07d20b867', 'postgres', '126', NULL)),
into_media_chunks AS (INSERT INTO "media_chunks" ("blob_id", "start", "bytes") OVERRIDING SYSTEM VALUE VALUES
  ('4e223a61-85cf-4668-9c52-d75e88dc1a50', '0', E'\\xffd8ffdb0043000604040504040605050506060607090e0909080809120d0d0a0e1512161615121414171a211c17181f1914141d271d1f2223252525161c292c28242b21242524ffdb00430106060609080911090911241814182424242424242424242424242424242424242424242424242424242424242424242424242424242424242424242424242424ffc20011080014002803012200021101031101ffc40017000101010100000000000000000000000000040506ffc4001501010100000000000000000000000000000705ffda000c03010002100310000001e704254cf82f8154d42e47df01cc59f00aa6a1723fffc400161001010100000000000000000000000000041020ffda00080101000105028acab2abffc4001b1100000701000000000000000000000000010305103481b100ffda0008010301013f01e5f9e65603afcf32b01bffc4001b1100000701000000000000000000000000010306103581b200ffda0008010201013f01e4dc7177a174dc7177a16fffc400161001010100000000000000000000000000021020ffda0008010100063f02872726ff00ffc400161001010100000000000000000000000000c11020ffda0008010100013f218e65ccb97fffda000c03010002000300000010feb0bf8c2fffc40014110100000000000000000000000000000020ffda0008010301013f105145ffc40014110100000000000000000000000000000020ffda0008010201013f105e79ffc40014100100000000000000000000000000000030ffda0008010100013f107aaaffd9'),
  ('51d5c33b-c537-4651-bac0-0fa3eb5a2116', '0', E'\\x0000001c6674797061766966000000006d696631617669666d696166000000d66d657461000000000000002168646c720000000000000000706963740000000000000000000000000000000022696c6f63000000004440000100010000000000fa000100000000000000550000002369696e6600000000000100000015696e6665020000000001000061763031000000000e7069746d0000000000010000005669707270000000386970636f0000000c61763143812002000000001469737065000000000000002800000014000000107069786900000000030808080000001669706d6100000000000000010001038102030000005d6d64617412000a093815279b4808683480324618826304c30c30c3412040ee2184f5669927bebc1f1086f7709e7f1c7c49b7df2d2d0b27e13934b0d3f68edacfd7d53203f3283cb9f108a0b4af8f1853a96bdb9262faae24ac'),
  ('5a2a123c-8930-4306-a069-51fa2729aec7', '0', E'\\x412066696c65'),
  ('cbe1cc4b-8c77-40ea-be8b-87fde798fc99', '0', E'\\x89504e470d0a1a0a0000000d49484452000000280000001408020000007024e8ec00000033494441544889ed95b109000008c3f2ffd3f1079d8440d75228da20ac75b07ab1164c55db71d13bd180d0641a24088b3cc1e20060ed1d0e7d1322600000000049454e44ae426082'),
  ('cd2d1157-5c1a-4722-aee1-64c07d20b867', '0', E'\\x524946467600000057454250565038206a000000d004009d012a280014003e6d2c9245a422a19804004006c4a007600fc20e1021807e00577fee00017bcc19fdaa326000fef09b43fffe41766db399ffffe407fc80ff901ff8fe9f2b07fa0cc6e6e7f203ac9f9c63fff203dfcff802582d69cc8351b22695d38c74780000')),
into_media_folders AS (INSERT INTO "media_folders" ("id", "site_id", "path", "key", "version") OVERRIDING SYSTEM VALUE VALUES
  ('1b0a457a-4471-447d-a121-8d7b1e8e7cd7', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '75b5ae2a-c695-4e25-ac5c-cb4c843cfa9a', '75b5ae2a-c695-4e25-ac5c-cb4c843cfa9a', '1'),
  ('75b5ae2a-c695-4e25-ac5c-cb4c843cfa9a', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'Photos', 'photos', '1')),
into_media_variants AS (INSERT INTO "media_variants" ("source_id", "key", "blob_id") OVERRIDING SYSTEM VALUE VALUES
  ('cbe1cc4b-8c77-40ea-be8b-87fde798fc99', '40.avif', '51d5c33b-c537-4651-bac0-0fa3eb5a2116'),
  ('cbe1cc4b-8c77-40ea-be8b-87fde798fc99', '40.jpeg', '4e223a61-85cf-4668-9c52-d75e88dc1a50'),
  ('cbe1cc4b-8c77-40ea-be8b-87fde798fc99', '40.webp', 'cd2d1157-5c1a-4722-aee1-64c07d20b867')),
into_menus AS (INSERT INTO "menus" ("id", "site_id", "name", "key", "items", "version") OVERRIDING SYSTEM VALUE VALUES
  ('2814d6f9-494d-413f-ad9d-62b8149754da', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'main', 'main', '[{"url": "/", "label": "Home", "children": []}]', '1')),
into_page_contents AS (INSERT INTO "page_contents" ("revision_id", "placeholder_id", "blocks") OVERRIDING SYSTEM VALUE VALUES
  ('14c48152-9785-4277-9d2f-048748fbac0d', '76cf9183-c8fc-465a-b458-c8c19ffeb839', '[{"html": "<p>First words</p>", "type": "html"}]'),
  ('264c103b-cadf-43a0-b89b-ef0532558452', '76cf9183-c8fc-465a-b458-c8c19ffeb839', '[{"form": "f335e276-6718-47fb-a7d2-609a3fd0d4ef", "type": "form"}]'),
  ('45268e59-f5e9-4c5f-b10d-46f109bcc918', '1f643159-62f1-46aa-bfe1-559ae56aaf75', E'[{"name": "note", "type": "component", "properties": {"text": "Tab\\t, \\\\N, it''s \\"ünï\\" 🌊"}}]'),
  ('45268e59-f5e9-4c5f-b10d-46f109bcc918', '76cf9183-c8fc-465a-b458-c8c19ffeb839', E'[{"html": "<p>The harbour. Tab\\t, \\\\N, it''s \\"ünï\\" 🌊</p>", "type": "html"}, {"type": "image", "media": "9cc6a976-e697-465b-8f5e-50704c925c3d"}]'),
  ('45268e59-f5e9-4c5f-b10d-46f109bcc918', 'ebb77464-989e-4a85-8308-ea202dea4f6b', '[{"type": "template", "source": "<h2>{{site.name}}</h2>"}]'),
  ('522483f2-a693-4b76-b98f-b985f255b050', '3538ab87-240e-4725-8c40-b2f83ee71b7a', '[{"html": "<p>Counted</p>", "type": "html"}]'),
  ('5c1adaa1-3c5d-4ec8-9b13-ba11051dbc7c', '1f643159-62f1-46aa-bfe1-559ae56aaf75', E'[{"name": "note", "type": "component", "properties": {"text": "Tab\\t, \\\\N, it''s \\"ünï\\" 🌊"}}]'),
  ('5c1adaa1-3c5d-4ec8-9b13-ba11051dbc7c', '76cf9183-c8fc-465a-b458-c8c19ffeb839', E'[{"html": "<p>The harbour. Tab\\t, \\\\N, it''s \\"ünï\\" 🌊</p>", "type": "html"}, {"type": "image", "media": "9cc6a976-e697-465b-8f5e-50704c925c3d"}]'),
  ('5c1adaa1-3c5d-4ec8-9b13-ba11051dbc7c', 'ebb77464-989e-4a85-8308-ea202dea4f6b', '[{"type": "template", "source": "<h2>{{site.name}}</h2>"}]'),
  ('62ef30c1-a7c8-4f4f-8f11-19d5649bca96', '76cf9183-c8fc-465a-b458-c8c19ffeb839', '[{"html": "<p>Der Hafen</p>", "type": "html"}]'),
  ('7be29c52-0e9f-4641-98a5-0d6afef81410', '3538ab87-240e-4725-8c40-b2f83ee71b7a', '[{"html": "<p>Not yet</p>", "type": "html"}]'),
  ('cdd9324e-220a-4b38-89f3-2f8c5ac76093', '76cf9183-c8fc-465a-b458-c8c19ffeb839', '[{"html": "<p>Second words</p>", "type": "html"}]'),
  ('e9672162-3ff4-40a0-bd30-11e39fe3e621', '5465a838-b1d8-46b8-8331-bc35dcf3703f', '[{"html": "<p>Imported</p>", "type": "html"}]')),
into_page_revisions AS (INSERT INTO "page_revisions" ("id", "page_id", "number", "origin", "note", "path", "title", "description", "locale", "layout_id", "created_by", "created_at", "copied_for_id", "copied_from_id", "code_behind", "options", "details", "fields") OVERRIDING SYSTEM VALUE VALUES
  ('14c48152-9785-4277-9d2f-048748fbac0d', '76c39cee-9ba0-464f-b5b4-7e0f2261ba63', '1', '1', '', '/about', 'Title', '', 'en', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'Admin token', '2026-12-20 13:55:35.709+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('1ff73518-3753-42cc-9e9e-6baa3344e7a4', '02349c15-5790-4cbd-83aa-fc01b9ff1e51', '1', '1', '', '/gone', 'Title', '', 'en', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', 'Admin token', '2026-12-20 13:55:36.266+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('264c103b-cadf-43a0-b89b-ef0532558452', '34f20af3-e8da-412e-8cd4-03aefeae4912', '1', '1', '', '/contact', 'Title', '', 'en', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'Admin token', '2026-12-20 13:55:35.502+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('45268e59-f5e9-4c5f-b10d-46f109bcc918', '98bdc1fc-d8b2-4d48-9875-810907c53a0a', '2', '2', '', '/', 'A newer draft', '', 'en', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'Admin token', '2026-12-20 13:55:36.134+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('522483f2-a693-4b76-b98f-b985f255b050', '1dc28ddc-f696-4daf-88e9-dd7ae734d7eb', '1', '1', '', '/visits', 'Title', '', 'en', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', 'Admin token', '2026-12-20 13:55:35.585+00', NULL, NULL, 'Visits', '{}', '{}', '{}'),
  ('5c1adaa1-3c5d-4ec8-9b13-ba11051dbc7c', '98bdc1fc-d8b2-4d48-9875-810907c53a0a', '1', '1', '', '/', 'Title', '', 'en', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'Admin token', '2026-12-20 13:55:35.274+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('62ef30c1-a7c8-4f4f-8f11-19d5649bca96', 'f2f40e1e-9f1e-4817-ae5a-337e52374d91', '1', '1', '', '/de', 'Title', '', 'de', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'Admin token', '2026-12-20 13:55:35.419+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('7be29c52-0e9f-4641-98a5-0d6afef81410', '64ecf209-6ead-4ce9-a4f4-e875c86c04e3', '1', '1', '', '/draft', 'Title', '', 'en', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', 'Admin token', '2026-12-20 13:55:35.676+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('cdd9324e-220a-4b38-89f3-2f8c5ac76093', '76c39cee-9ba0-464f-b5b4-7e0f2261ba63', '2', '2', '', '/about', 'Title', '', 'en', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'Admin token', '2026-12-20 13:55:35.75+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('e9672162-3ff4-40a0-bd30-11e39fe3e621', '5437abb1-5c67-417c-9526-6edc3501781b', '1', '1', 'Imported from Old.aspx', '/Old.aspx', 'Old', '', 'en', 'c2dc3b0a-0da0-43f5-b746-2a211aac9a8a', 'Admin token', '2026-12-20 13:55:38.059+00', NULL, NULL, NULL, '{}', '{}', '{}')),
into_pages AS (INSERT INTO "pages" ("id", "site_id", "draft_path_key", "live_path_key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at", "position", "translation_group", "first_published_at", "last_live_path") OVERRIDING SYSTEM VALUE VALUES
  ('02349c15-5790-4cbd-83aa-fc01b9ff1e51', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', NULL, NULL, '1ff73518-3753-42cc-9e9e-6baa3344e7a4', NULL, '4', '2026-12-20 13:55:36.273+00', '2026-12-20 13:55:36.314+00', '2026-12-20 13:55:36.314+00', NULL, '582b9666-6faa-49c1-ada1-35132f5f8b1d', '2026-12-20 13:55:36.266+00', '/gone'),
  ('1dc28ddc-f696-4daf-88e9-dd7ae734d7eb', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/visits', '/visits', '522483f2-a693-4b76-b98f-b985f255b050', '522483f2-a693-4b76-b98f-b985f255b050', '2', '2026-12-20 13:55:35.6+00', '2026-12-20 13:55:35.585+00', NULL, NULL, 'cbb61c8a-9530-45d0-a69d-6d7a7359b721', '2026-12-20 13:55:35.585+00', '/visits'),
  ('34f20af3-e8da-412e-8cd4-03aefeae4912', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/contact', '/contact', '264c103b-cadf-43a0-b89b-ef0532558452', '264c103b-cadf-43a0-b89b-ef0532558452', '2', '2026-12-20 13:55:35.515+00', '2026-12-20 13:55:35.502+00', NULL, NULL, 'c8b804f9-9079-4bbf-ba52-62caac914e40', '2026-12-20 13:55:35.502+00', '/contact'),
  ('5437abb1-5c67-417c-9526-6edc3501781b', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/old.aspx', '/old.aspx', 'e9672162-3ff4-40a0-bd30-11e39fe3e621', 'e9672162-3ff4-40a0-bd30-11e39fe3e621', '2', '2026-12-20 13:55:38.059+00', '2026-12-20 13:55:38.059+00', NULL, NULL, 'fe9891cc-8dfc-474a-9ff6-875f98a6b4eb', '2026-12-20 13:55:38.059+00', '/Old.aspx'),
  ('64ecf209-6ead-4ce9-a4f4-e875c86c04e3', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/draft', NULL, '7be29c52-0e9f-4641-98a5-0d6afef81410', NULL, '1', '2026-12-20 13:55:35.691+00', '2026-12-20 13:55:35.676+00', NULL, NULL, '83fee084-9eb6-466f-aa91-eb62d8b49e69', NULL, NULL),
  ('76c39cee-9ba0-464f-b5b4-7e0f2261ba63', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/about', '/about', 'cdd9324e-220a-4b38-89f3-2f8c5ac76093', 'cdd9324e-220a-4b38-89f3-2f8c5ac76093', '4', '2026-12-20 13:55:35.714+00', '2026-12-20 13:55:35.75+00', NULL, NULL, '33031199-134e-4ea4-9451-be1a39386725', '2026-12-20 13:55:35.709+00', '/about'),
  ('98bdc1fc-d8b2-4d48-9875-810907c53a0a', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/', '/', '45268e59-f5e9-4c5f-b10d-46f109bcc918', '5c1adaa1-3c5d-4ec8-9b13-ba11051dbc7c', '3', '2026-12-20 13:55:35.3+00', '2026-12-20 13:55:36.134+00', NULL, NULL, '4e5fc0ec-7dce-4891-a2a9-17c8433f7776', '2026-12-20 13:55:35.274+00', '/'),
  ('f2f40e1e-9f1e-4817-ae5a-337e52374d91', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/de', '/de', '62ef30c1-a7c8-4f4f-8f11-19d5649bca96', '62ef30c1-a7c8-4f4f-8f11-19d5649bca96', '3', '2026-12-20 13:55:35.431+00', '2026-12-20 13:55:35.419+00', NULL, NULL, '4e5fc0ec-7dce-4891-a2a9-17c8433f7776', '2026-12-20 13:55:35.419+00', '/de')),
into_placeholders AS (INSERT INTO "placeholders" ("id", "layout_id", "name", "key", "merged_into_id") OVERRIDING SYSTEM VALUE VALUES
  ('1f643159-62f1-46aa-bfe1-559ae56aaf75', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'ContentPlaceHolder1', 'contentplaceholder1', NULL),
  ('3538ab87-240e-4725-8c40-b2f83ee71b7a', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', 'body', 'body', NULL),
  ('49d587fa-2b5b-434e-8109-35e6a454d795', 'aa73cc79-e270-4f85-805c-890671810d00', 'main', 'main', NULL),
  ('5465a838-b1d8-46b8-8331-bc35dcf3703f', 'c2dc3b0a-0da0-43f5-b746-2a211aac9a8a', 'Main', 'main', NULL),
  ('76cf9183-c8fc-465a-b458-c8c19ffeb839', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'story', 'story', NULL),
  ('9a2d5d25-ce87-4a12-909a-10f20976770f', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', 'footer', 'footer', NULL),
  ('ebb77464-989e-4a85-8308-ea202dea4f6b', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'ContentPlaceHolder2', 'contentplaceholder2', NULL)),
into_pushed_items AS (INSERT INTO "pushed_items" ("site_id", "type", "key", "is_draft", "name", "digest", "push_id", "folder", "commit", "pushed_by") OVERRIDING SYSTEM VALUE VALUES
  ('aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'layout', 'pushed', 'false', 'pushed', 'cfcb391ef8256e65e24d', '75ab2470-a46c-4261-a8d3-40b0b0fc598d', 'sample', NULL, 'Admin token')),
into_redirects AS (INSERT INTO "redirects" ("id", "site_id", "from_path", "from_key", "page_id", "url", "url_key", "permanent", "automatic", "version", "created_at", "in_place") OVERRIDING SYSTEM VALUE VALUES
  ('5265a1c2-adb7-4600-8639-521cb0cf0aa9', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/moved', '/moved', NULL, '/about', '/about', 'true', 'false', '1', '2026-12-20 13:55:34.864+00', 'false')),
into_release_items AS (INSERT INTO "release_items" ("release_id", "type", "item_id", "from_revision_id", "to_revision_id") OVERRIDING SYSTEM VALUE VALUES
  ('10f49a02-aebd-4886-a247-b15b504498d7', 'page', '98bdc1fc-d8b2-4d48-9875-810907c53a0a', NULL, '5c1adaa1-3c5d-4ec8-9b13-ba11051dbc7c'),
  ('1ef69914-66f3-4253-9374-3e9337042594', 'layout', '56a59dbc-bfbc-4fc6-bd11-4ad661e0969a', NULL, '4aaf058d-ac51-4b6f-8c22-23dde0a16879'),
  ('1f8e483b-c8b8-46a3-8435-c3092ab03eb2', 'layout', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', 'eddfda24-fb1c-48ec-9bd6-73b9586eaba5', '85711c47-8c30-4bea-8a3c-1c2d818d6915'),
  ('2636577c-5a29-4b91-9279-ae5cc34878c1', 'page', '76c39cee-9ba0-464f-b5b4-7e0f2261ba63', NULL, '14c48152-9785-4277-9d2f-048748fbac0d'),
  ('320cfade-a9fa-443b-8ab7-9d511cdf9c5c', 'layout', '1952f16e-565b-4f7c-9901-58b5dae9fe9b', NULL, 'eddfda24-fb1c-48ec-9bd6-73b9586eaba5'),
  ('333ee581-146c-4288-bf8e-8dff1b2da807', 'page', '02349c15-5790-4cbd-83aa-fc01b9ff1e51', '1ff73518-3753-42cc-9e9e-6baa3344e7a4', NULL),
  ('50f3975f-48d2-401a-808e-d93f030213b9', 'page', '76c39cee-9ba0-464f-b5b4-7e0f2261ba63', '14c48152-9785-4277-9d2f-048748fbac0d', 'cdd9324e-220a-4b38-89f3-2f8c5ac76093'),
  ('53b785f0-efad-4daa-a909-1a07688b7bc1', 'page', 'f2f40e1e-9f1e-4817-ae5a-337e52374d91', NULL, '62ef30c1-a7c8-4f4f-8f11-19d5649bca96'),
  ('ac9300ee-0fbc-49da-961b-6666973acba6', 'page', '98bdc1fc-d8b2-4d48-9875-810907c53a0a', NULL, '45268e59-f5e9-4c5f-b10d-46f109bcc918'),
  ('cae14fd9-e18a-4a0e-8620-6d1faa07efcf', 'page', '02349c15-5790-4cbd-83aa-fc01b9ff1e51', NULL, '1ff73518-3753-42cc-9e9e-6baa3344e7a4'),
  ('dcf8d133-b472-49ac-8bcf-f60d13b0affb', 'layout', 'aa73cc79-e270-4f85-805c-890671810d00', NULL, 'c36e7760-47cf-43dc-a485-a576b7508970'),
  ('dd0ac9cc-449f-4666-9856-6738767f2f56', 'asset', '78b5f627-41fa-487f-8853-e7072f97e990', NULL, 'b17531ba-2365-41ac-a127-0a748bd60ac2'),
  ('ea95daed-50df-43e8-9585-417691fbc8dd', 'page', '34f20af3-e8da-412e-8cd4-03aefeae4912', NULL, '264c103b-cadf-43a0-b89b-ef0532558452'),
  ('eabd1c7a-74a0-4e07-99d5-700b2e1c311e', 'component', 'e6189daa-44db-44d5-8052-47273fb22676', NULL, 'd0c8d7f7-4258-4c0e-ac8f-450870f2b1d7'),
  ('ec6ac66d-25b4-43ef-8cd1-700fca3b7ffc', 'page', '1dc28ddc-f696-4daf-88e9-dd7ae734d7eb', NULL, '522483f2-a693-4b76-b98f-b985f255b050'),
  ('f72f7ba0-1e38-42a6-bc45-f1f702e87042', 'layout', 'c2dc3b0a-0da0-43f5-b746-2a211aac9a8a', NULL, 'e4f9f112-1f46-429c-abbf-7ffa340e127d'),
  ('f72f7ba0-1e38-42a6-bc45-f1f702e87042', 'page', '5437abb1-5c67-417c-9526-6edc3501781b', NULL, 'e9672162-3ff4-40a0-bd30-11e39fe3e621')),
into_release_values AS (INSERT INTO "release_values" ("release_id", "kind", "key", "before", "after") OVERRIDING SYSTEM VALUE VALUES
  ('f72f7ba0-1e38-42a6-bc45-f1f702e87042', 'file', '/old.txt', NULL, '{"path": "/old.txt", "type": "text/plain; charset=utf-8", "assetId": null, "contentId": "8a2c3f79-abd5-42ac-a365-17440c0b9043", "published": true}')),
into_releases AS (INSERT INTO "releases" ("id", "site_id", "number", "name", "status", "options", "failure", "rollback_of_id", "created_by", "created_at", "scheduled_at", "released_at", "version") OVERRIDING SYSTEM VALUE VALUES
  ('10f49a02-aebd-4886-a247-b15b504498d7', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '5', 'Publish the page "/"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.274+00', NULL, '2026-12-20 13:55:35.373+00', '1'),
  ('1ef69914-66f3-4253-9374-3e9337042594', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '3', 'Publish the layout "site"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.054+00', NULL, '2026-12-20 13:55:35.141+00', '1'),
  ('1f8e483b-c8b8-46a3-8435-c3092ab03eb2', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '11', 'Rename "main" to "story" in the layout "columns"', 'published', '{"rename": {"to": "story", "from": "main", "layoutId": "1952f16e-565b-4f7c-9901-58b5dae9fe9b", "placeholderId": "76cf9183-c8fc-465a-b458-c8c19ffeb839"}, "allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.97+00', NULL, '2026-12-20 13:55:36.105+00', '1'),
  ('2636577c-5a29-4b91-9279-ae5cc34878c1', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '9', 'Publish the page "/about"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.709+00', NULL, '2026-12-20 13:55:35.73+00', '1'),
  ('320cfade-a9fa-443b-8ab7-9d511cdf9c5c', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '4', 'Publish the layout "columns"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.162+00', NULL, '2026-12-20 13:55:35.21+00', '1'),
  ('333ee581-146c-4288-bf8e-8dff1b2da807', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '15', 'Unpublish the page "/gone"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:36.314+00', NULL, '2026-12-20 13:55:36.322+00', '1'),
  ('50f3975f-48d2-401a-808e-d93f030213b9', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '10', 'Publish the page "/about"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.75+00', NULL, '2026-12-20 13:55:35.888+00', '1'),
  ('53b785f0-efad-4daa-a909-1a07688b7bc1', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '6', 'Publish the page "/de"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.419+00', NULL, '2026-12-20 13:55:35.476+00', '1'),
  ('ac9300ee-0fbc-49da-961b-6666973acba6', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '12', 'Later', 'scheduled', '{"moves": {}}', NULL, NULL, 'Admin token', '2026-12-20 13:55:36.176+00', '2999-01-01 00:00:00+00', NULL, '1'),
  ('cae14fd9-e18a-4a0e-8620-6d1faa07efcf', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '14', 'Publish the page "/gone"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:36.266+00', NULL, '2026-12-20 13:55:36.298+00', '1'),
  ('dcf8d133-b472-49ac-8bcf-f60d13b0affb', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '16', 'Push: "pushed"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:36.352+00', NULL, '2026-12-20 13:55:36.389+00', '1'),
  ('dd0ac9cc-449f-4666-9856-6738767f2f56', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '1', 'Publish the asset "site.css"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:34.564+00', NULL, '2026-12-20 13:55:34.629+00', '1'),
  ('ea95daed-50df-43e8-9585-417691fbc8dd', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '7', 'Publish the page "/contact"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.502+00', NULL, '2026-12-20 13:55:35.554+00', '1'),
  ('eabd1c7a-74a0-4e07-99d5-700b2e1c311e', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '2', 'Publish the component "note"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:34.919+00', NULL, '2026-12-20 13:55:35.001+00', '1'),
  ('ec6ac66d-25b4-43ef-8cd1-700fca3b7ffc', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '8', 'Publish the page "/visits"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:35.585+00', NULL, '2026-12-20 13:55:35.641+00', '1'),
  ('f72f7ba0-1e38-42a6-bc45-f1f702e87042', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '17', 'Import', 'published', '{"import": "f50a9e64-a9ec-476b-b022-d1df8452c181", "allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 13:55:38.109+00', NULL, '2026-12-20 13:55:38.165+00', '2')),
into_search_entries AS (INSERT INTO "search_entries" ("page_id", "text", "words") OVERRIDING SYSTEM VALUE VALUES
  ('02349c15-5790-4cbd-83aa-fc01b9ff1e51', '', '''titl'':1A'),
  ('1dc28ddc-f696-4daf-88e9-dd7ae734d7eb', '', '''titl'':1A'),
  ('34f20af3-e8da-412e-8cd4-03aefeae4912', '', '''titl'':1A'),
  ('5437abb1-5c67-417c-9526-6edc3501781b', 'Imported', '''import'':2 ''old'':1A'),
  ('76c39cee-9ba0-464f-b5b4-7e0f2261ba63', 'Second words', '''second'':2 ''titl'':1A ''word'':3'),
  ('98bdc1fc-d8b2-4d48-9875-810907c53a0a', E'The harbour. Tab , \\N, it''s "ünï" 🌊 Tab , \\N, it''s "ünï" 🌊', '''harbour'':3 ''n'':5,10 ''tab'':4,9 ''titl'':1A ''uni'':8,13 ''ünï'':14,15'),
  ('f2f40e1e-9f1e-4817-ae5a-337e52374d91', 'Der Hafen', '''haf'':3 ''titl'':1A')),
into_sign_ins AS (INSERT INTO "sign_ins" ("id", "user_id", "secret_hash", "address", "user_agent", "created_at", "last_used_at", "expires_at") OVERRIDING SYSTEM VALUE VALUES
  ('832afe6f-37b2-4445-8cd6-f78c02568190', 'd94d3d09-e83f-49ac-a91b-e592282da631', 'c7f47192d6c8270fc77d3c8b1bbe33f7ce69d5ec1c75e34865d97371fe8c5dd9', '127.0.0.1', '', '2026-12-20 13:55:38.365+00', '2026-12-20 13:55:38.365+00', '2027-01-03 13:55:38.362+00')),
into_site_files AS (INSERT INTO "site_files" ("id", "site_id", "path", "key", "type", "content_id", "asset_id", "published", "version", "updated_at") OVERRIDING SYSTEM VALUE VALUES
  ('8ed92afa-1b55-496a-abdf-eb03de8fa9b4', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '/old.txt', '/old.txt', 'text/plain; charset=utf-8', '8a2c3f79-abd5-42ac-a365-17440c0b9043', NULL, 'true', '1', '2026-12-20 13:55:38.059+00')),
into_site_hosts AS (INSERT INTO "site_hosts" ("host", "site_id", "position") OVERRIDING SYSTEM VALUE VALUES
  ('harbour.test', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', '0')),
into_site_locales AS (INSERT INTO "site_locales" ("site_id", "code", "position") OVERRIDING SYSTEM VALUE VALUES
  ('aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'de', '1'),
  ('aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'en', '0'),
  ('f9a315c4-1e96-404b-9455-09cf0d3e5881', 'en', '0')),
into_site_roles AS (INSERT INTO "site_roles" ("user_id", "site_key", "role") OVERRIDING SYSTEM VALUE VALUES
  ('d94d3d09-e83f-49ac-a91b-e592282da631', 'harbour', 'editor')),
into_sites AS (INSERT INTO "sites" ("id", "key", "name", "default_locale", "time_zone", "settings", "version", "created_at", "updated_at", "themes", "origin", "robots", "fallbacks") OVERRIDING SYSTEM VALUE VALUES
  ('aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'harbour', 'Harbour', 'en', 'UTC', '{}', '1', '2026-12-20 13:55:33.855+00', '2026-12-20 13:55:33.855+00', '{}', NULL, '', '{}'),
  ('f9a315c4-1e96-404b-9455-09cf0d3e5881', 'default', 'Masterpage', 'en', 'UTC', '{}', '1', '2026-12-20 13:55:26.757+00', '2026-12-20 13:55:26.757+00', '{}', NULL, '', '{}')),
into_strings AS (INSERT INTO "strings" ("site_id", "locale", "source", "text") OVERRIDING SYSTEM VALUE VALUES
  ('aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'de', 'Welcome', 'Willkommen')),
into_throttles AS (INSERT INTO "throttles" ("key", "attempts", "resets_at") OVERRIDING SYSTEM VALUE VALUES
  ('0d3d61110c7dac92e310b8a69f4332982d6865c6690791c99bb383ae8ad31984', '1', '2026-12-20 14:10:36.92+00'),
  ('adf3e0449a4c46f43d2aaa7e371ffcf0b96d243c1e96be824458e3357270dae6', '1', '2026-12-20 14:10:38.415+00'),
  ('d96a2a64fd86d8dfaa8d67806f359be7a3def6353b1ca0e4d28dbd6eb5ca691b', '1', '2026-12-20 14:10:38.415+00'),
  ('e02bd0b3b228025d9dfdc9fbf2b8034f85e7960a926fdd0395101519959dff2a', '1', '2026-12-20 14:10:38.415+00')),
into_users AS (INSERT INTO "users" ("id", "email", "email_key", "name", "role", "password_hash", "disabled", "version", "created_at", "last_sign_in_at") OVERRIDING SYSTEM VALUE VALUES
  ('d94d3d09-e83f-49ac-a91b-e592282da631', 'member-1@example.com', 'member-1@example.com', 'member-1', NULL, '$argon2id$v=19$m=1024,t=1,p=1$zNvMLAALxw9LH3RZNEyJQg$hMbexpj0jnm0TPPrpkqgv4fQ6OlCchXhYV+ot1SUTzg', 'false', '2', '2026-12-20 13:55:38.257+00', '2026-12-20 13:55:38.361+00'),
  ('e73a7921-2b27-43c5-93c0-f5d9f266b60c', 'viewer-2@example.com', 'viewer-2@example.com', 'viewer-2', 'viewer', NULL, 'false', '1', '2026-12-20 13:55:38.39+00', NULL)),
into_visitor_sessions AS (INSERT INTO "visitor_sessions" ("secret_hash", "site_id", "data", "expires_at") OVERRIDING SYSTEM VALUE VALUES
  ('699c28ac4da63936e5481084fb68e2b1891d212970601822521fd9c998ec357d', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', E'{"\\"visits\\"": "1"}', '2026-12-20 15:55:38.235+00'),
  ('7a3c65735937f510250f30d24a2f02aeaa2d5ed4a9c4d77a709d17cc85f35d22', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', E'{"\\"visits\\"": "1"}', '2026-12-20 15:55:39.24+00')),
into_webhook_deliveries AS (INSERT INTO "webhook_deliveries" ("id", "webhook_id", "number", "event", "body", "attempts", "next_try_at", "retry_until", "leased_until", "delivered", "last_tried_at", "answer_status", "answer_body", "error", "created_at", "submission_id") OVERRIDING SYSTEM VALUE VALUES
  ('8ec990de-db46-492d-a1dc-fa8a2a608dd3', 'e4147cb1-cb87-4530-85d7-aa4a82550b2b', '1', 'form.submitted', E'{"type":"form.submitted","timestamp":"2026-12-20T13:55:36.925Z","data":{"site":{"key":"harbour","hosts":["harbour.test"]},"form":{"id":"f335e276-6718-47fb-a7d2-609a3fd0d4ef","name":"Contact"},"submission":{"id":"4eb52330-a2e3-4179-a911-86640bc7f6b5","createdAt":"2026-12-20T13:55:36.925Z","path":"/contact","locale":"en","answers":[{"key":"name","type":"text","label":"Name","value":"A visitor"},{"key":"email","type":"email","label":"Email","value":""},{"key":"message","type":"long-text","label":"Message","value":"Tab\\t, \\\\N, it''s \\"ünï\\" 🌊"}]}}}', '1', NULL, '2026-12-21 13:55:36.932+00', NULL, 'true', '2026-12-20 13:55:37.607+00', '204', '', NULL, '2026-12-20 13:55:36.92+00', '4eb52330-a2e3-4179-a911-86640bc7f6b5')),
into_webhooks AS (INSERT INTO "webhooks" ("id", "site_id", "url", "description", "enabled", "events", "secret", "previous_secret", "previous_secret_until", "version", "created_at") OVERRIDING SYSTEM VALUE VALUES
  ('e4147cb1-cb87-4530-85d7-aa4a82550b2b', 'aa100d78-8408-4fe6-a8b9-2fc622e39a04', 'https://receiver.invalid/', '', 'false', '{form.submitted}', 'whsec_U6zksheKWUc14ljcsh+cSUd/HbIeqVYdt3zd4QuE3wg=', NULL, NULL, '2', '2026-12-20 13:55:36.854+00'))
SELECT;
SELECT setval('audit_entries_id_seq', 54);
SELECT setval('component_uses_id_seq', 4);
SELECT setval('form_submissions_number_seq', 1);
SELECT setval('imports_number_seq', 1);
SELECT setval('releases_number_seq', 18);
SELECT setval('webhook_deliveries_number_seq', 1);
