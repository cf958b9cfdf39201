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
  ('01ce1ae2-f43b-4aff-a702-ddb74fba7bf0', '64f1ac5da05fdbaabddb674ecf65dc72e6c6bb58a0186379ab1c428b55074632', '2026-12-20 14:01:29.705778+00', '20261220050000_webhooks', NULL, NULL, '2026-12-20 14:01:29.696797+00', '1'),
  ('05f212f0-2338-4ab5-b383-45c134331886', '561bccebd4a3128231b7929f61f179960d49c028eaf34a0448180b97033d47ce', '2026-12-20 14:01:29.788201+00', '20261220115000_pushes', NULL, NULL, '2026-12-20 14:01:29.783808+00', '1'),
  ('2139f35a-fa5a-4f49-b5b1-240d8391d425', '52d0a39343219076fb819c5cc188fd44787efd34b6739eea4d6db881b8c53128', '2026-12-20 14:01:29.724662+00', '20261220060000_site_content', NULL, NULL, '2026-12-20 14:01:29.706536+00', '1'),
  ('2ff5353e-609b-4cb5-95ef-0ac8598c58bd', '69d2f13fc90bf16a4cc8fba81c3b1ea6cf6288f85e3796a01bb725b7b16f552c', '2026-12-20 14:01:29.747727+00', '20261220080000_media', NULL, NULL, '2026-12-20 14:01:29.73444+00', '1'),
  ('4b13af52-1160-461c-ac6a-c5d3d1d35791', 'c48de0de3fcb7b496f6fcf9e3c735c8b7d339ca0a4be3eb3f69ca169f46398b6', '2026-12-20 14:01:29.687143+00', '20261220030000_moved_copies', NULL, NULL, '2026-12-20 14:01:29.680893+00', '1'),
  ('52c9c70f-0fef-457f-bbd5-ee948a1ddf61', '481620b0824afa2661b6a247712fadb56830f9f7a6fffef30ce9ada4526bb078', '2026-12-20 14:01:29.78295+00', '20261220110000_imports', NULL, NULL, '2026-12-20 14:01:29.768892+00', '1'),
  ('5a918003-78fe-4fc1-be5d-872ab1dc4e79', 'bd9a55060d2cd0016ba9b135314c932ef3392b98d35afe51903f8e8ccfff7a43', '2026-12-20 14:01:29.733821+00', '20261220070000_site_roles', NULL, NULL, '2026-12-20 14:01:29.72652+00', '1'),
  ('6d0328b5-0f6d-4c84-befc-a7d831a68208', '933febe0403ce8d18aa1abc610a3836726b5b55af028b79ca4366a92de883df6', '2026-12-20 14:01:29.768227+00', '20261220100000_assets', NULL, NULL, '2026-12-20 14:01:29.760027+00', '1'),
  ('836abe57-6a36-4319-80f5-0452ad0ab1f1', '2bb2881f9200ceebb9d586c540edb3310e4067b28c19a59333f6d07a13f1de6e', '2026-12-20 14:01:29.679458+00', '20261220020000_access', NULL, NULL, '2026-12-20 14:01:29.651332+00', '1'),
  ('90e5c5cf-500f-4d1f-8151-e6c625997f37', '2ddb6fcee24e1c166a177b6e35f74685fdfe5948b60688cfdef3eb64554f30fc', '2026-12-20 14:01:29.643178+00', '20261220010000_init', NULL, NULL, '2026-12-20 14:01:29.521402+00', '1'),
  ('97c46151-f5f5-46a8-9925-1fbe71f0ef02', '18e05ca28fd2f34070a0ca857401692df2faf981a29126493335c9b1138ed630', '2026-12-20 14:01:29.696095+00', '20261220040000_page_framework', NULL, NULL, '2026-12-20 14:01:29.688077+00', '1'),
  ('b2d520e0-a911-4d38-8368-b66f010ff667', '7beedefc9df41192dc9ccad15886e13d6d26fd85eddc56bd8cd24ac281e6ace1', '2026-12-20 14:01:29.7591+00', '20261220090000_forms', NULL, NULL, '2026-12-20 14:01:29.748591+00', '1')),
into_access_links AS (INSERT INTO "access_links" ("id", "kind", "user_id", "issuer_id", "secret_hash", "expires_at") OVERRIDING SYSTEM VALUE VALUES
  ('173bbb49-557e-4a69-acfe-b8d5c4746674', 'invite', '05a790ab-d910-4394-9a3c-bc1c89c0a8c5', NULL, 'ccde1ece47ded4b6abd973f30048d76ad96ddfea70409f234a2aa29dea0b01be', '2026-12-27 14:01:38.809+00'),
  ('2e36f175-23de-4127-9b9a-79fefb6f2f38', 'setup', NULL, NULL, '5ac23bc5246510c4aa78f2245218012c03ca00dd62a8f25d1a95637ac8beaf4a', '2026-12-21 14:01:35.089+00'),
  ('f11279e6-28ee-4942-be65-e2bb76afddb6', 'setup', NULL, NULL, '42c581cd2b558e6e3c334fca9d8c72e7b5879a4fc1f4333a152c3804ae5ff9dc', '2026-12-21 14:01:39.413+00')),
into_api_tokens AS (INSERT INTO "api_tokens" ("id", "user_id", "secret_hash", "name", "role", "created_at", "last_used_at", "expires_at", "site_key") OVERRIDING SYSTEM VALUE VALUES
  ('5beab550-8c72-49fa-a494-ed0269622962', NULL, '128e5728ec04e34e66b4b42ce310131a337d9f41f74b1060f7fb78e488be9424', 'Sample', 'administrator', '2026-12-20 14:01:39.098+00', NULL, '2027-03-20 14:01:39.093+00', NULL)),
into_asset_revisions AS (INSERT INTO "asset_revisions" ("id", "asset_id", "number", "origin", "note", "description", "source", "fingerprint", "imports", "created_by", "created_at") OVERRIDING SYSTEM VALUE VALUES
  ('a5c1c206-3bad-4a4b-bcab-fa790eefcd44', '11e056c9-760e-4a66-8378-34434d3f0554', '1', '1', '', '', 'body { margin: 0 }', '511d345609863bd9', '{}', 'Admin token', '2026-12-20 14:01:35.495+00')),
into_assets AS (INSERT INTO "assets" ("id", "site_id", "name", "key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('11e056c9-760e-4a66-8378-34434d3f0554', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'site.css', 'site.css', 'a5c1c206-3bad-4a4b-bcab-fa790eefcd44', 'a5c1c206-3bad-4a4b-bcab-fa790eefcd44', '2', '2026-12-20 14:01:35.485+00', '2026-12-20 14:01:35.485+00', NULL)),
into_audit_entries AS (INSERT INTO "audit_entries" ("id", "site_id", "actor", "action", "subject_id", "details", "created_at", "actor_id", "token_id") OVERRIDING SYSTEM VALUE VALUES
  ('1', NULL, 'Server', 'link.create', NULL, '{"kind": "setup"}', '2026-12-20 14:01:35.099+00', NULL, NULL),
  ('10', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'redirect.create', '44c6f04d-6bf7-4e47-a181-598d69b15dd4', '{"to": "/about", "name": "/moved"}', '2026-12-20 14:01:35.721+00', NULL, NULL),
  ('11', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'component.create', 'c0a5730e-a5da-4eb6-a1a7-82a10378481a', '{"name": "note"}', '2026-12-20 14:01:35.779+00', NULL, NULL),
  ('12', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '372590f1-0e4f-4f42-8631-f8148fe98317', E'{"name": "Publish the component \\"note\\"", "itemCount": 1}', '2026-12-20 14:01:35.813+00', NULL, NULL),
  ('13', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'layout.create', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', '{"name": "site"}', '2026-12-20 14:01:35.922+00', NULL, NULL),
  ('14', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '24b7e7ff-41fb-45d0-b4df-3344abc25e20', E'{"name": "Publish the layout \\"site\\"", "itemCount": 1}', '2026-12-20 14:01:35.951+00', NULL, NULL),
  ('15', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'layout.create', '11d626f6-75b0-431b-b35e-104dd19a57dc', '{"name": "columns"}', '2026-12-20 14:01:36.014+00', NULL, NULL),
  ('16', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '1c6a08d3-9024-4592-835c-1278165de2df', E'{"name": "Publish the layout \\"columns\\"", "itemCount": 1}', '2026-12-20 14:01:36.029+00', NULL, NULL),
  ('17', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.create', 'd1a81801-f80d-49d8-a091-5564794566ef', '{"name": "/"}', '2026-12-20 14:01:36.07+00', NULL, NULL),
  ('18', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '0309c951-c3a4-4dde-9151-86192e92eae8', E'{"name": "Publish the page \\"/\\"", "itemCount": 1}', '2026-12-20 14:01:36.117+00', NULL, NULL),
  ('19', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.create', 'f061286b-68af-4f54-8ca2-b43f3c86dfc4', '{"name": "/de"}', '2026-12-20 14:01:36.173+00', NULL, NULL),
  ('2', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'site.create', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '{"name": "harbour"}', '2026-12-20 14:01:35.184+00', NULL, NULL),
  ('20', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '2e5a69b8-104a-4634-a90c-3ba400a8f0b2', E'{"name": "Publish the page \\"/de\\"", "itemCount": 1}', '2026-12-20 14:01:36.212+00', NULL, NULL),
  ('21', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.create', 'ea104ec1-93b3-492f-bd3c-af1f6de35e12', '{"name": "/contact"}', '2026-12-20 14:01:36.269+00', NULL, NULL),
  ('22', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '917d3495-4830-41d2-b1a9-ac11994da649', E'{"name": "Publish the page \\"/contact\\"", "itemCount": 1}', '2026-12-20 14:01:36.304+00', NULL, NULL),
  ('23', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.create', '3ce727cd-5e71-41f3-903d-5c8ed7e06d33', '{"name": "/visits"}', '2026-12-20 14:01:36.368+00', NULL, NULL),
  ('24', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '071c7aa7-bb74-4092-bf49-e89ebf4b8f4a', E'{"name": "Publish the page \\"/visits\\"", "itemCount": 1}', '2026-12-20 14:01:36.4+00', NULL, NULL),
  ('25', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.create', 'cbb3d234-85b3-447f-8388-7e75d6204ef4', '{"name": "/draft"}', '2026-12-20 14:01:36.456+00', NULL, NULL),
  ('26', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.create', 'b8bb5802-bc66-4c84-8aaf-382a00b72f6d', '{"name": "/about"}', '2026-12-20 14:01:36.503+00', NULL, NULL),
  ('27', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '80f626f0-f3e6-48c0-826c-08f7fe01ff5f', E'{"name": "Publish the page \\"/about\\"", "itemCount": 1}', '2026-12-20 14:01:36.533+00', NULL, NULL),
  ('28', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.update', 'b8bb5802-bc66-4c84-8aaf-382a00b72f6d', '{"name": "/about"}', '2026-12-20 14:01:36.563+00', NULL, NULL),
  ('29', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '08e482df-d871-4e80-a387-8a4b62d8f9ae', E'{"name": "Publish the page \\"/about\\"", "itemCount": 1}', '2026-12-20 14:01:36.58+00', NULL, NULL),
  ('3', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'folder.create', '29f485fc-2594-4ebd-b5f9-4712c7ed37cc', '{"name": "Photos"}', '2026-12-20 14:01:35.275+00', NULL, NULL),
  ('30', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'placeholder.rename', '11d626f6-75b0-431b-b35e-104dd19a57dc', '{"to": "story", "from": "main", "name": "columns"}', '2026-12-20 14:01:36.622+00', NULL, NULL),
  ('31', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', 'f0b0df5e-7e82-40c8-a0d2-fc2c081dabe6', E'{"name": "Rename \\"main\\" to \\"story\\" in the layout \\"columns\\"", "itemCount": 1}', '2026-12-20 14:01:36.661+00', NULL, NULL),
  ('32', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.update', 'd1a81801-f80d-49d8-a091-5564794566ef', '{"name": "/"}', '2026-12-20 14:01:36.711+00', NULL, NULL),
  ('34', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.schedule', 'bc6332b2-7490-4536-a07b-ea04170090af', '{"at": "2999-01-01T00:00:00Z", "name": "Later"}', '2026-12-20 14:01:36.793+00', NULL, NULL),
  ('35', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.create', 'f862a186-1b1f-4bfd-b15d-bf174f3df99f', '{"name": "/gone"}', '2026-12-20 14:01:36.849+00', NULL, NULL),
  ('36', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '9f289c19-63a6-422c-9d2c-a2c14ff5ae0c', E'{"name": "Publish the page \\"/gone\\"", "itemCount": 1}', '2026-12-20 14:01:36.883+00', NULL, NULL),
  ('37', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '0a666653-8672-46f1-a4d9-913a441adf5f', E'{"name": "Unpublish the page \\"/gone\\"", "itemCount": 1}', '2026-12-20 14:01:36.935+00', NULL, NULL),
  ('38', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'page.delete', 'f862a186-1b1f-4bfd-b15d-bf174f3df99f', '{"name": "/gone"}', '2026-12-20 14:01:36.946+00', NULL, NULL),
  ('39', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'layout.create', '3e470c23-f12e-45be-a5ae-8a7366eed3b1', '{"name": "pushed"}', '2026-12-20 14:01:37.013+00', NULL, NULL),
  ('4', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'media.create', 'bab2d028-b921-4063-9a29-63a773bf1159', '{"name": "flag.png"}', '2026-12-20 14:01:35.431+00', NULL, NULL),
  ('40', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', 'db9c838d-4ca8-47ee-8118-53e2e3919594', E'{"name": "Push: \\"pushed\\"", "itemCount": 1}', '2026-12-20 14:01:37.045+00', NULL, NULL),
  ('41', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'layout.update', '11d626f6-75b0-431b-b35e-104dd19a57dc', '{"name": "columns"}', '2026-12-20 14:01:37.097+00', NULL, NULL),
  ('42', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'webhook.create', '22f8cab4-b588-4368-a961-c1975f4ada45', '{"name": "127.0.0.1:39525"}', '2026-12-20 14:01:37.463+00', NULL, NULL),
  ('43', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'webhook.update', '22f8cab4-b588-4368-a961-c1975f4ada45', '{"name": "receiver.invalid", "fields": ["url", "enabled"]}', '2026-12-20 14:01:38.226+00', NULL, NULL),
  ('44', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '2697a0b9-2a4d-4033-9cab-e242e5e67150', '{"name": "Import", "itemCount": 2}', '2026-12-20 14:01:38.57+00', NULL, NULL),
  ('45', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'import.run', '3f5de589-a236-49f1-90c0-d5bd0ede037a', '{"name": "a site", "release": "2697a0b9-2a4d-4033-9cab-e242e5e67150"}', '2026-12-20 14:01:38.58+00', NULL, NULL),
  ('46', NULL, 'Admin token', 'user.invite', '74054001-f2c1-4253-8ae7-f3695ff0c66f', '{"name": "member-1@example.com", "role": null, "siteRoles": {"harbour": "editor"}}', '2026-12-20 14:01:38.697+00', NULL, NULL),
  ('47', NULL, 'Admin token', 'link.create', '74054001-f2c1-4253-8ae7-f3695ff0c66f', '{"kind": "invite", "name": "member-1@example.com"}', '2026-12-20 14:01:38.706+00', NULL, NULL),
  ('48', NULL, 'member-1', 'link.accept', '74054001-f2c1-4253-8ae7-f3695ff0c66f', '{"kind": "invite", "name": "member-1@example.com"}', '2026-12-20 14:01:38.755+00', '74054001-f2c1-4253-8ae7-f3695ff0c66f', NULL),
  ('49', NULL, 'member-1', 'sign-in.create', '74054001-f2c1-4253-8ae7-f3695ff0c66f', '{"name": "member-1@example.com", "signIn": "304351e5-dae0-4231-8a7c-eb7049115335", "address": "127.0.0.1"}', '2026-12-20 14:01:38.783+00', '74054001-f2c1-4253-8ae7-f3695ff0c66f', NULL),
  ('5', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'form.create', '5516ccb6-bb4f-4fcc-a7bc-246f346b355e', '{"name": "Contact"}', '2026-12-20 14:01:35.461+00', NULL, NULL),
  ('50', NULL, 'Admin token', 'user.invite', '05a790ab-d910-4394-9a3c-bc1c89c0a8c5', '{"name": "viewer-2@example.com", "role": "viewer"}', '2026-12-20 14:01:38.806+00', NULL, NULL),
  ('51', NULL, 'Admin token', 'link.create', '05a790ab-d910-4394-9a3c-bc1c89c0a8c5', '{"kind": "invite", "name": "viewer-2@example.com"}', '2026-12-20 14:01:38.811+00', NULL, NULL),
  ('52', NULL, 'Anonymous', 'sign-in.fail', NULL, '{"address": "127.0.0.1"}', '2026-12-20 14:01:39.081+00', NULL, NULL),
  ('53', NULL, 'Admin token', 'token.create', '5beab550-8c72-49fa-a494-ed0269622962', '{"name": "Sample", "role": "administrator", "expiresAt": "2027-03-20T14:01:39.093Z"}', '2026-12-20 14:01:39.105+00', NULL, NULL),
  ('54', NULL, 'Server', 'link.create', NULL, '{"kind": "setup"}', '2026-12-20 14:01:39.415+00', NULL, NULL),
  ('6', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'asset.create', '11e056c9-760e-4a66-8378-34434d3f0554', '{"name": "site.css"}', '2026-12-20 14:01:35.507+00', NULL, NULL),
  ('7', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'release.publish', '0dac5f84-d9f8-4d28-aff6-5f325398f7e2', E'{"name": "Publish the asset \\"site.css\\"", "itemCount": 1}', '2026-12-20 14:01:35.533+00', NULL, NULL),
  ('8', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'strings.translate', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '{"name": "de", "count": 1, "replaced": []}', '2026-12-20 14:01:35.602+00', NULL, NULL),
  ('9', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Admin token', 'menu.create', 'd55f3d2b-c2e0-43f5-a3e1-1f8707a47c2a', '{"name": "main"}', '2026-12-20 14:01:35.657+00', NULL, NULL)),
into_changes AS (INSERT INTO "changes" ("number", "site_id", "release_id", "catalog", "path_keys", "all_pages", "created_at", "topics") OVERRIDING SYSTEM VALUE VALUES
  ('1', '0c2214c1-a64c-491f-8d65-e295a005b4b6', NULL, 'true', '{}', 'false', '2026-12-20 14:01:35.142+00', '{}'),
  ('10', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '0309c951-c3a4-4dde-9151-86192e92eae8', 'false', '{/}', 'false', '2026-12-20 14:01:36.048+00', '{"address /",pages,"page-at /","translations d1a81801-f80d-49d8-a091-5564794566ef"}'),
  ('11', '0c2214c1-a64c-491f-8d65-e295a005b4b6', NULL, 'false', '{}', 'false', '2026-12-20 14:01:36.146+00', '{"translations d1a81801-f80d-49d8-a091-5564794566ef","translations f061286b-68af-4f54-8ca2-b43f3c86dfc4"}'),
  ('12', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '2e5a69b8-104a-4634-a90c-3ba400a8f0b2', 'false', '{/de}', 'false', '2026-12-20 14:01:36.146+00', '{"address /de",pages,"page-at /de","children /","descendants /","translations d1a81801-f80d-49d8-a091-5564794566ef","translations f061286b-68af-4f54-8ca2-b43f3c86dfc4"}'),
  ('13', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '917d3495-4830-41d2-b1a9-ac11994da649', 'false', '{/contact}', 'false', '2026-12-20 14:01:36.238+00', '{"address /contact",pages,"page-at /contact","children /","descendants /","translations ea104ec1-93b3-492f-bd3c-af1f6de35e12"}'),
  ('14', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '071c7aa7-bb74-4092-bf49-e89ebf4b8f4a', 'false', '{/visits}', 'false', '2026-12-20 14:01:36.342+00', '{"address /visits",pages,"page-at /visits","children /","descendants /","translations 3ce727cd-5e71-41f3-903d-5c8ed7e06d33"}'),
  ('15', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '80f626f0-f3e6-48c0-826c-08f7fe01ff5f', 'false', '{/about}', 'false', '2026-12-20 14:01:36.474+00', '{"address /about",pages,"page-at /about","children /","descendants /","translations b8bb5802-bc66-4c84-8aaf-382a00b72f6d"}'),
  ('16', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '08e482df-d871-4e80-a387-8a4b62d8f9ae', 'false', '{/about}', 'false', '2026-12-20 14:01:36.55+00', '{"address /about",pages}'),
  ('17', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'f0b0df5e-7e82-40c8-a0d2-fc2c081dabe6', 'true', '{}', 'false', '2026-12-20 14:01:36.596+00', '{placeholders}'),
  ('18', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '9f289c19-63a6-422c-9d2c-a2c14ff5ae0c', 'false', '{/gone}', 'false', '2026-12-20 14:01:36.826+00', '{"address /gone",pages,"page-at /gone","children /","descendants /","translations f862a186-1b1f-4bfd-b15d-bf174f3df99f"}'),
  ('19', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '0a666653-8672-46f1-a4d9-913a441adf5f', 'false', '{/gone}', 'false', '2026-12-20 14:01:36.913+00', '{"address /gone",pages,"page-at /gone","children /","descendants /","translations f862a186-1b1f-4bfd-b15d-bf174f3df99f"}'),
  ('2', '0c2214c1-a64c-491f-8d65-e295a005b4b6', NULL, 'false', '{}', 'false', '2026-12-20 14:01:35.447+00', '{"form 5516ccb6-bb4f-4fcc-a7bc-246f346b355e","form contact"}'),
  ('20', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'db9c838d-4ca8-47ee-8118-53e2e3919594', 'true', '{}', 'false', '2026-12-20 14:01:36.973+00', '{}'),
  ('21', '0c2214c1-a64c-491f-8d65-e295a005b4b6', NULL, 'false', '{/old.txt}', 'false', '2026-12-20 14:01:38.434+00', '{}'),
  ('22', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '2697a0b9-2a4d-4033-9cab-e242e5e67150', 'true', '{/old.aspx}', 'false', '2026-12-20 14:01:38.434+00', '{"address /old.aspx",pages,"page-at /old.aspx","children /","descendants /","translations 3e36afff-163c-435c-b2db-36db6efd76a8"}'),
  ('3', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '0dac5f84-d9f8-4d28-aff6-5f325398f7e2', 'true', '{}', 'false', '2026-12-20 14:01:35.485+00', '{}'),
  ('4', '0c2214c1-a64c-491f-8d65-e295a005b4b6', NULL, 'false', '{}', 'false', '2026-12-20 14:01:35.581+00', '{"strings de"}'),
  ('5', '0c2214c1-a64c-491f-8d65-e295a005b4b6', NULL, 'false', '{}', 'false', '2026-12-20 14:01:35.633+00', '{"menu main"}'),
  ('6', '0c2214c1-a64c-491f-8d65-e295a005b4b6', NULL, 'false', '{/moved}', 'false', '2026-12-20 14:01:35.7+00', '{"address /moved"}'),
  ('7', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '372590f1-0e4f-4f42-8631-f8148fe98317', 'true', '{}', 'false', '2026-12-20 14:01:35.746+00', '{}'),
  ('8', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '24b7e7ff-41fb-45d0-b4df-3344abc25e20', 'true', '{}', 'false', '2026-12-20 14:01:35.853+00', '{}'),
  ('9', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '1c6a08d3-9024-4592-835c-1278165de2df', 'true', '{}', 'false', '2026-12-20 14:01:35.978+00', '{}')),
into_component_revisions AS (INSERT INTO "component_revisions" ("id", "component_id", "number", "origin", "note", "description", "source", "properties", "created_by", "created_at", "code_behind") OVERRIDING SYSTEM VALUE VALUES
  ('bf9c9c3a-e738-43e8-933e-4df43272aaf4', 'c0a5730e-a5da-4eb6-a1a7-82a10378481a', '1', '1', '', '', '<aside>{{props.text}}</aside>', '[{"name": "text", "type": "text"}]', 'Admin token', '2026-12-20 14:01:35.768+00', NULL)),
into_component_uses AS (INSERT INTO "component_uses" ("id", "component_key", "layout_revision_id", "component_revision_id", "page_revision_id") OVERRIDING SYSTEM VALUE VALUES
  ('1', 'note', 'e2ac49b2-2bd7-42d6-91a6-540a72d68c02', NULL, NULL),
  ('2', 'asset:site.css', 'e2ac49b2-2bd7-42d6-91a6-540a72d68c02', NULL, NULL),
  ('3', 'note', NULL, NULL, 'd8dd706e-79b9-4d75-847d-f746f505f974'),
  ('4', 'note', NULL, NULL, 'b829a81a-c50e-48e0-bd2d-8ed67482136e')),
into_components AS (INSERT INTO "components" ("id", "site_id", "name", "key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('c0a5730e-a5da-4eb6-a1a7-82a10378481a', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'note', 'note', 'bf9c9c3a-e738-43e8-933e-4df43272aaf4', 'bf9c9c3a-e738-43e8-933e-4df43272aaf4', '2', '2026-12-20 14:01:35.746+00', '2026-12-20 14:01:35.746+00', NULL)),
into_file_contents AS (INSERT INTO "file_contents" ("id", "site_id", "hash", "blob_id") OVERRIDING SYSTEM VALUE VALUES
  ('20a2f5df-ca6c-497e-bb6f-46f802eb3194', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'c7d9388ac796ddd78fd771901b8a969fde013d8705abcdad6c27e19fd11dfad7', '651f3731-6abd-43af-adf2-da0726592b67')),
into_form_mails AS (INSERT INTO "form_mails" ("submission_id", "waiting", "attempts", "next_try_at", "retry_until", "error") OVERRIDING SYSTEM VALUE VALUES
  ('f5911475-f76b-4e15-9d85-b9cb9b0c73c2', '{}', '1', NULL, '2026-12-21 14:01:37.565+00', NULL)),
into_form_submissions AS (INSERT INTO "form_submissions" ("id", "form_id", "number", "answers", "path", "locale", "created_at") OVERRIDING SYSTEM VALUE VALUES
  ('f5911475-f76b-4e15-9d85-b9cb9b0c73c2', '5516ccb6-bb4f-4fcc-a7bc-246f346b355e', '1', E'[{"key": "name", "type": "text", "label": "Name", "value": "A visitor"}, {"key": "email", "type": "email", "label": "Email", "value": ""}, {"key": "message", "type": "long-text", "label": "Message", "value": "Tab\\t, \\\\N, it''s \\"ünï\\" 🌊"}]', '/contact', 'en', '2026-12-20 14:01:37.555+00')),
into_forms AS (INSERT INTO "forms" ("id", "site_id", "name", "key", "fields", "fields_version", "retired_fields", "submit_label", "success_message", "success_page_id", "recipients", "retention_days", "rate_limit", "version") OVERRIDING SYSTEM VALUE VALUES
  ('5516ccb6-bb4f-4fcc-a7bc-246f346b355e', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Contact', 'contact', '[{"key": "name", "type": "text", "label": "Name", "required": true, "maxLength": 20}, {"key": "email", "type": "email", "label": "Email"}, {"key": "message", "type": "long-text", "label": "Message"}]', '1', '[]', 'Send', 'Thank you. We have received your form.', NULL, '{desk@example.com}', NULL, '10', '1')),
into_impact_pages AS (INSERT INTO "impact_pages" ("run_id", "position", "broken", "finding") OVERRIDING SYSTEM VALUE VALUES
  ('3b52a5c9-4554-4b15-9e10-5cf06f0583de', '1', 'true', '{"id": "d1a81801-f80d-49d8-a091-5564794566ef", "path": "/", "title": "Title", "broken": true, "errors": [], "layout": "columns", "unplaced": [{"blockCount": 1, "placeholder": "ContentPlaceHolder2", "placeholderId": "e5498061-5404-48c6-abf3-c9d6b6c8ca25"}]}'),
  ('3b52a5c9-4554-4b15-9e10-5cf06f0583de', '2', 'false', '{"id": "b8bb5802-bc66-4c84-8aaf-382a00b72f6d", "path": "/about", "title": "Title", "broken": false, "errors": [], "layout": "columns", "unplaced": []}'),
  ('3b52a5c9-4554-4b15-9e10-5cf06f0583de', '3', 'false', '{"id": "ea104ec1-93b3-492f-bd3c-af1f6de35e12", "path": "/contact", "title": "Title", "broken": false, "errors": [], "layout": "columns", "unplaced": []}'),
  ('3b52a5c9-4554-4b15-9e10-5cf06f0583de', '4', 'false', '{"id": "f061286b-68af-4f54-8ca2-b43f3c86dfc4", "path": "/de", "title": "Title", "broken": false, "errors": [], "layout": "columns", "unplaced": []}')),
into_impact_runs AS (INSERT INTO "impact_runs" ("id", "site_id", "fingerprint", "layouts", "total", "done", "finished", "updated_at") OVERRIDING SYSTEM VALUE VALUES
  ('3b52a5c9-4554-4b15-9e10-5cf06f0583de', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'EFdRFnhaEBIvtRry458SfALEzW0pppfx6pjXUFiB3Yw', '{"routes": [], "requires": [], "templates": [{"id": "11d626f6-75b0-431b-b35e-104dd19a57dc", "name": "columns", "type": "layout", "error": null}], "suggestedRenames": []}', '4', '4', 'true', '2026-12-20 14:01:37.402+00')),
into_imported_items AS (INSERT INTO "imported_items" ("site_id", "type", "key", "item_id", "revision_id", "hash", "private_since") OVERRIDING SYSTEM VALUE VALUES
  ('0c2214c1-a64c-491f-8d65-e295a005b4b6', 'layout', 'site.master', '464988a4-8f86-47b4-8ae3-9a52330a324c', '1b72fe28-bc4f-4555-b179-b757f70e12b4', 'I0eRbqBoSAXgXVF5kJzrDjqETlLN9PDvxdXIUtitsA0', NULL),
  ('0c2214c1-a64c-491f-8d65-e295a005b4b6', 'page', 'old.aspx', '3e36afff-163c-435c-b2db-36db6efd76a8', 'f0fa7ea6-5a94-49cc-a400-38a7c31e5e98', '1AaRaT3ipGnUGDCREYsN1U9LrZKhf1JoE5gimmuIh8A', NULL)),
into_imports AS (INSERT INTO "imports" ("id", "site_id", "number", "status", "options", "progress", "summary", "problems", "items", "created_by", "created_at", "updated_at") OVERRIDING SYSTEM VALUE VALUES
  ('3f5de589-a236-49f1-90c0-d5bd0ede037a', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '1', 'done', '{"site": "harbour", "wait": true, "publish": true}', '{"done": 0, "step": "finished", "total": 0}', '{"kind": "web-forms", "root": "", "roots": [], "counts": [{"type": "layout", "count": 1, "outcome": "created"}, {"type": "page", "count": 1, "outcome": "created"}, {"type": "file", "count": 1, "outcome": "created"}], "masters": ["Site.master"], "release": "2697a0b9-2a4d-4033-9cab-e242e5e67150", "published": true, "problemCounts": {"info": 1, "error": 0, "warning": 0}}', E'[{"code": "no-home-page", "file": "", "line": null, "message": "The site has no default document, so nothing answers at \\"/\\". Add a redirect from there.", "severity": "info"}]', '[{"id": "464988a4-8f86-47b4-8ae3-9a52330a324c", "file": "Site.master", "name": "Site-2", "type": "layout", "outcome": "created", "placeholders": ["Main"]}, {"id": "3e36afff-163c-435c-b2db-36db6efd76a8", "file": "Old.aspx", "name": "/Old.aspx", "type": "page", "layout": "Site-2", "outcome": "created"}]', 'Admin token', '2026-12-20 14:01:38.256+00', '2026-12-20 14:01:38.434+00')),
into_installation AS (INSERT INTO "installation" ("id", "last_change", "secret") OVERRIDING SYSTEM VALUE VALUES
  ('1', '22', '742669c4-c796-4aed-a81e-36afa5ed302722eedef6-d129-489b-8f23-88d5b8001874')),
into_layout_revision_contents AS (INSERT INTO "layout_revision_contents" ("revision_id", "placeholder_id", "name") OVERRIDING SYSTEM VALUE VALUES
  ('05e5c1f0-aac2-43b8-a988-bb22cbf5bc7f', '9b9e61d8-9c83-40ea-9bdf-fe1513d25bac', 'body'),
  ('c1eb8759-dec5-4d58-9303-28f99b744bad', '9b9e61d8-9c83-40ea-9bdf-fe1513d25bac', 'body'),
  ('d6cac9ef-a05d-4348-b48c-25cab075a3c9', '9b9e61d8-9c83-40ea-9bdf-fe1513d25bac', 'body')),
into_layout_revision_placeholders AS (INSERT INTO "layout_revision_placeholders" ("revision_id", "placeholder_id", "name", "position") OVERRIDING SYSTEM VALUE VALUES
  ('05e5c1f0-aac2-43b8-a988-bb22cbf5bc7f', '96daa146-41e6-4516-abbe-f0e95b8fa5ae', 'ContentPlaceHolder1', '2'),
  ('05e5c1f0-aac2-43b8-a988-bb22cbf5bc7f', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', 'story', '1'),
  ('1b72fe28-bc4f-4555-b179-b757f70e12b4', '89b4be7e-37ba-4bac-b0c1-9edced972a39', 'Main', '1'),
  ('b45d5916-745b-4430-85d3-e467ee886f4e', 'd01d0555-e61f-416b-9f01-0b54cc929c50', 'main', '1'),
  ('c1eb8759-dec5-4d58-9303-28f99b744bad', '96daa146-41e6-4516-abbe-f0e95b8fa5ae', 'ContentPlaceHolder1', '2'),
  ('c1eb8759-dec5-4d58-9303-28f99b744bad', 'e5498061-5404-48c6-abf3-c9d6b6c8ca25', 'ContentPlaceHolder2', '3'),
  ('c1eb8759-dec5-4d58-9303-28f99b744bad', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', 'main', '1'),
  ('d6cac9ef-a05d-4348-b48c-25cab075a3c9', '96daa146-41e6-4516-abbe-f0e95b8fa5ae', 'ContentPlaceHolder1', '2'),
  ('d6cac9ef-a05d-4348-b48c-25cab075a3c9', 'e5498061-5404-48c6-abf3-c9d6b6c8ca25', 'ContentPlaceHolder2', '3'),
  ('d6cac9ef-a05d-4348-b48c-25cab075a3c9', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', 'story', '1'),
  ('e2ac49b2-2bd7-42d6-91a6-540a72d68c02', '0a73019c-4184-44bd-bfbd-b17cbda5b072', 'footer', '2'),
  ('e2ac49b2-2bd7-42d6-91a6-540a72d68c02', '9b9e61d8-9c83-40ea-9bdf-fe1513d25bac', 'body', '1')),
into_layout_revisions AS (INSERT INTO "layout_revisions" ("id", "layout_id", "number", "origin", "note", "parent_id", "description", "source", "source_generated", "placeholder_count", "created_by", "created_at", "code_behind", "fields") OVERRIDING SYSTEM VALUE VALUES
  ('05e5c1f0-aac2-43b8-a988-bb22cbf5bc7f', '11d626f6-75b0-431b-b35e-104dd19a57dc', '3', '3', '', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', '', '{{#content "body"}}<main>{{placeholder "story"}}</main>{{placeholders}}{{/content}}', 'false', '1', 'Admin token', '2026-12-20 14:01:37.088+00', NULL, '[]'),
  ('1b72fe28-bc4f-4555-b179-b757f70e12b4', '464988a4-8f86-47b4-8ae3-9a52330a324c', '1', '1', 'Imported from Site.master', NULL, 'Imported from Site.master', '<!DOCTYPE html>
<html><head runat="server"><title></title></head>
<body>{{placeholder "Main"}}</body></html>
', 'false', '0', 'Admin token', '2026-12-20 14:01:38.451+00', NULL, '[]'),
  ('b45d5916-745b-4430-85d3-e467ee886f4e', '3e470c23-f12e-45be-a5ae-8a7366eed3b1', '1', '1', '', NULL, '', '{{placeholder "main"}}', 'false', '0', 'Admin token', '2026-12-20 14:01:36.993+00', NULL, '[]'),
  ('c1eb8759-dec5-4d58-9303-28f99b744bad', '11d626f6-75b0-431b-b35e-104dd19a57dc', '1', '1', '', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', '', '{{#content "body"}}<main>{{placeholder "main"}}</main>{{placeholders}}{{/content}}', 'false', '2', 'Admin token', '2026-12-20 14:01:35.989+00', NULL, '[]'),
  ('d6cac9ef-a05d-4348-b48c-25cab075a3c9', '11d626f6-75b0-431b-b35e-104dd19a57dc', '2', '1', '"main" renamed to "story" in the layout "columns"', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', '', '{{#content "body"}}<main>{{placeholder "story"}}</main>{{placeholders}}{{/content}}', 'false', '2', 'Admin token', '2026-12-20 14:01:36.612+00', NULL, '[]'),
  ('e2ac49b2-2bd7-42d6-91a6-540a72d68c02', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', '1', '1', '', NULL, '', '<!doctype html><html lang="{{page.locale}}"><head runat="server"><title>{{page.title}}</title>
<link rel="stylesheet" href="{{asset "site.css"}}"></head>
<body>{{#each (menu "main")}}<a href="{{url}}">{{label}}</a>{{/each}}{{t "Welcome"}}{{placeholder "body"}}
{{#placeholder "footer"}}{{component "note" text="Default footer"}}{{/placeholder}}</body></html>', 'false', '0', 'Admin token', '2026-12-20 14:01:35.895+00', NULL, '[]')),
into_layouts AS (INSERT INTO "layouts" ("id", "site_id", "name", "key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('06a8e1a3-5cdd-4352-af3a-820e73e83fa2', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'site', 'site', 'e2ac49b2-2bd7-42d6-91a6-540a72d68c02', 'e2ac49b2-2bd7-42d6-91a6-540a72d68c02', '2', '2026-12-20 14:01:35.853+00', '2026-12-20 14:01:35.853+00', NULL),
  ('11d626f6-75b0-431b-b35e-104dd19a57dc', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'columns', 'columns', '05e5c1f0-aac2-43b8-a988-bb22cbf5bc7f', 'd6cac9ef-a05d-4348-b48c-25cab075a3c9', '5', '2026-12-20 14:01:35.978+00', '2026-12-20 14:01:37.079+00', NULL),
  ('3e470c23-f12e-45be-a5ae-8a7366eed3b1', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'pushed', 'pushed', 'b45d5916-745b-4430-85d3-e467ee886f4e', 'b45d5916-745b-4430-85d3-e467ee886f4e', '2', '2026-12-20 14:01:36.973+00', '2026-12-20 14:01:36.973+00', NULL),
  ('464988a4-8f86-47b4-8ae3-9a52330a324c', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Site-2', 'site-2', '1b72fe28-bc4f-4555-b179-b757f70e12b4', '1b72fe28-bc4f-4555-b179-b757f70e12b4', '2', '2026-12-20 14:01:38.434+00', '2026-12-20 14:01:38.434+00', NULL)),
into_media AS (INSERT INTO "media" ("id", "site_id", "folder_id", "name", "alt", "focal_x", "focal_y", "blob_id", "type", "width", "height", "animated", "has_alpha", "version", "created_by", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('bab2d028-b921-4063-9a29-63a773bf1159', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'f188e30f-9626-41a3-9029-2a902e5ca133', 'flag.png', 'A flag', '50', '50', '7825e5cc-b2ef-477d-a2ba-18a3093c4bc0', 'image/png', '40', '20', 'false', 'false', '1', 'Admin token', '2026-12-20 14:01:35.426+00', '2026-12-20 14:01:35.426+00', NULL)),
into_media_blobs AS (INSERT INTO "media_blobs" ("id", "store", "size", "unused_since") OVERRIDING SYSTEM VALUE VALUES
  ('2c894b45-ca6c-4788-86b7-b93148385708', 'postgres', '580', NULL),
  ('422748d9-a35c-437c-8fcd-244a919c7c81', 'postgres', '126', NULL),
  ('651f3731-6abd-43af-adf2-da0726592b67', 'postgres', '6', NULL),
  ('7825e5cc-b2ef-477d-a2ba-18a3093c4bc0', 'postgres', '108', NULL),
  ('c1a357bc-2f29-4ea7-afc0-0bbbda4f2c89', 'postgres', '335', NULL)),
into_media_chunks AS (INSERT INTO "media_chunks" ("blob_id", "start", "bytes") OVERRIDING SYSTEM VALUE VALUES
  ('2c894b45-ca6c-4788-86b7-b93148385708', '0', E'\\xffd8ffdb0043000604040504040605050506060607090e0909080809120d0d0a0e1512161615121414171a211c17181f1914141d271d1f2223252525161c292c28242b21242524ffdb00430106060609080911090911241814182424242424242424242424242424242424242424242424242424242424242424242424242424242424242424242424242424ffc20011080014002803012200021101031101ffc40017000101010100000000000000000000000000040506ffc4001501010100000000000000000000000000000705ffda000c03010002100310000001e704254cf82f8154d42e47df01cc59f00aa6a1723fffc400161001010100000000000000000000000000041020ffda00080101000105028acab2abffc4001b1100000701000000000000000000000000010305103481b100ffda0008010301013f01e5f9e65603afcf32b01bffc4001b1100000701000000000000000000000000010306103581b200ffda0008010201013f01e4dc7177a174dc7177a16fffc400161001010100000000000000000000000000021020ffda0008010100063f02872726ff00ffc400161001010100000000000000000000000000c11020ffda0008010100013f218e65ccb97fffda000c03010002000300000010feb0bf8c2fffc40014110100000000000000000000000000000020ffda0008010301013f105145ffc40014110100000000000000000000000000000020ffda0008010201013f105e79ffc40014100100000000000000000000000000000030ffda0008010100013f107aaaffd9'),
  ('422748d9-a35c-437c-8fcd-244a919c7c81', '0', E'\\x524946467600000057454250565038206a000000d004009d012a280014003e6d2c9245a422a19804004006c4a007600fc20e1021807e00577fee00017bcc19fdaa326000fef09b43fffe41766db399ffffe407fc80ff901ff8fe9f2b07fa0cc6e6e7f203ac9f9c63fff203dfcff802582d69cc8351b22695d38c74780000'),
  ('651f3731-6abd-43af-adf2-da0726592b67', '0', E'\\x412066696c65'),
  ('7825e5cc-b2ef-477d-a2ba-18a3093c4bc0', '0', E'\\x89504e470d0a1a0a0000000d49484452000000280000001408020000007024e8ec00000033494441544889ed95b109000008c3f2ffd3f1079d8440d75228da20ac75b07ab1164c55db71d13bd180d0641a24088b3cc1e20060ed1d0e7d1322600000000049454e44ae426082'),
  ('c1a357bc-2f29-4ea7-afc0-0bbbda4f2c89', '0', E'\\x0000001c6674797061766966000000006d696631617669666d696166000000d66d657461000000000000002168646c720000000000000000706963740000000000000000000000000000000022696c6f63000000004440000100010000000000fa000100000000000000550000002369696e6600000000000100000015696e6665020000000001000061763031000000000e7069746d0000000000010000005669707270000000386970636f0000000c61763143812002000000001469737065000000000000002800000014000000107069786900000000030808080000001669706d6100000000000000010001038102030000005d6d64617412000a093815279b4808683480324618826304c30c30c3412040ee2184f5669927bebc1f1086f7709e7f1c7c49b7df2d2d0b27e13934b0d3f68edacfd7d53203f3283cb9f108a0b4af8f1853a96bdb9262faae24ac')),
into_media_folders AS (INSERT INTO "media_folders" ("id", "site_id", "path", "key", "version") OVERRIDING SYSTEM VALUE VALUES
  ('29f485fc-2594-4ebd-b5f9-4712c7ed37cc', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'Photos', 'photos', '1'),
  ('f188e30f-9626-41a3-9029-2a902e5ca133', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '29f485fc-2594-4ebd-b5f9-4712c7ed37cc', '29f485fc-2594-4ebd-b5f9-4712c7ed37cc', '1')),
into_media_variants AS (INSERT INTO "media_variants" ("source_id", "key", "blob_id") OVERRIDING SYSTEM VALUE VALUES
  ('7825e5cc-b2ef-477d-a2ba-18a3093c4bc0', '40.avif', 'c1a357bc-2f29-4ea7-afc0-0bbbda4f2c89'),
  ('7825e5cc-b2ef-477d-a2ba-18a3093c4bc0', '40.jpeg', '2c894b45-ca6c-4788-86b7-b93148385708'),
  ('7825e5cc-b2ef-477d-a2ba-18a3093c4bc0', '40.webp', '422748d9-a35c-437c-8fcd-244a919c7c81')),
into_menus AS (INSERT INTO "menus" ("id", "site_id", "name", "key", "items", "version") OVERRIDING SYSTEM VALUE VALUES
  ('d55f3d2b-c2e0-43f5-a3e1-1f8707a47c2a', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'main', 'main', '[{"url": "/", "label": "Home", "children": []}]', '1')),
into_page_contents AS (INSERT INTO "page_contents" ("revision_id", "placeholder_id", "blocks") OVERRIDING SYSTEM VALUE VALUES
  ('19e6ddfd-4aa1-406b-a536-4adfc5418cbc', '9b9e61d8-9c83-40ea-9bdf-fe1513d25bac', '[{"html": "<p>Not yet</p>", "type": "html"}]'),
  ('2ebeff37-4072-4f79-a17c-0f8486be9bbe', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', '[{"form": "5516ccb6-bb4f-4fcc-a7bc-246f346b355e", "type": "form"}]'),
  ('4df6ab33-ac39-48a1-b81a-e78247c90341', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', '[{"html": "<p>Der Hafen</p>", "type": "html"}]'),
  ('741f1dc9-ec19-436c-8f16-face050717d7', '9b9e61d8-9c83-40ea-9bdf-fe1513d25bac', '[{"html": "<p>Counted</p>", "type": "html"}]'),
  ('b829a81a-c50e-48e0-bd2d-8ed67482136e', '96daa146-41e6-4516-abbe-f0e95b8fa5ae', E'[{"name": "note", "type": "component", "properties": {"text": "Tab\\t, \\\\N, it''s \\"ünï\\" 🌊"}}]'),
  ('b829a81a-c50e-48e0-bd2d-8ed67482136e', 'e5498061-5404-48c6-abf3-c9d6b6c8ca25', '[{"type": "template", "source": "<h2>{{site.name}}</h2>"}]'),
  ('b829a81a-c50e-48e0-bd2d-8ed67482136e', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', E'[{"html": "<p>The harbour. Tab\\t, \\\\N, it''s \\"ünï\\" 🌊</p>", "type": "html"}, {"type": "image", "media": "bab2d028-b921-4063-9a29-63a773bf1159"}]'),
  ('d8dd706e-79b9-4d75-847d-f746f505f974', '96daa146-41e6-4516-abbe-f0e95b8fa5ae', E'[{"name": "note", "type": "component", "properties": {"text": "Tab\\t, \\\\N, it''s \\"ünï\\" 🌊"}}]'),
  ('d8dd706e-79b9-4d75-847d-f746f505f974', 'e5498061-5404-48c6-abf3-c9d6b6c8ca25', '[{"type": "template", "source": "<h2>{{site.name}}</h2>"}]'),
  ('d8dd706e-79b9-4d75-847d-f746f505f974', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', E'[{"html": "<p>The harbour. Tab\\t, \\\\N, it''s \\"ünï\\" 🌊</p>", "type": "html"}, {"type": "image", "media": "bab2d028-b921-4063-9a29-63a773bf1159"}]'),
  ('da8de262-cc0a-4d38-bcec-73d3484e38e2', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', '[{"html": "<p>Second words</p>", "type": "html"}]'),
  ('f0fa7ea6-5a94-49cc-a400-38a7c31e5e98', '89b4be7e-37ba-4bac-b0c1-9edced972a39', '[{"html": "<p>Imported</p>", "type": "html"}]'),
  ('f33c55d1-d96e-4c52-ba41-abb07e194f9b', 'fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', '[{"html": "<p>First words</p>", "type": "html"}]')),
into_page_revisions AS (INSERT INTO "page_revisions" ("id", "page_id", "number", "origin", "note", "path", "title", "description", "locale", "layout_id", "created_by", "created_at", "copied_for_id", "copied_from_id", "code_behind", "options", "details", "fields") OVERRIDING SYSTEM VALUE VALUES
  ('19e6ddfd-4aa1-406b-a536-4adfc5418cbc', 'cbb3d234-85b3-447f-8388-7e75d6204ef4', '1', '1', '', '/draft', 'Title', '', 'en', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', 'Admin token', '2026-12-20 14:01:36.43+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('2ebeff37-4072-4f79-a17c-0f8486be9bbe', 'ea104ec1-93b3-492f-bd3c-af1f6de35e12', '1', '1', '', '/contact', 'Title', '', 'en', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'Admin token', '2026-12-20 14:01:36.238+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('4df6ab33-ac39-48a1-b81a-e78247c90341', 'f061286b-68af-4f54-8ca2-b43f3c86dfc4', '1', '1', '', '/de', 'Title', '', 'de', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'Admin token', '2026-12-20 14:01:36.146+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('65784e41-1a16-4843-9e39-1e389dea59c1', 'f862a186-1b1f-4bfd-b15d-bf174f3df99f', '1', '1', '', '/gone', 'Title', '', 'en', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', 'Admin token', '2026-12-20 14:01:36.826+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('741f1dc9-ec19-436c-8f16-face050717d7', '3ce727cd-5e71-41f3-903d-5c8ed7e06d33', '1', '1', '', '/visits', 'Title', '', 'en', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', 'Admin token', '2026-12-20 14:01:36.342+00', NULL, NULL, 'Visits', '{}', '{}', '{}'),
  ('b829a81a-c50e-48e0-bd2d-8ed67482136e', 'd1a81801-f80d-49d8-a091-5564794566ef', '2', '2', '', '/', 'A newer draft', '', 'en', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'Admin token', '2026-12-20 14:01:36.693+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('d8dd706e-79b9-4d75-847d-f746f505f974', 'd1a81801-f80d-49d8-a091-5564794566ef', '1', '1', '', '/', 'Title', '', 'en', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'Admin token', '2026-12-20 14:01:36.048+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('da8de262-cc0a-4d38-bcec-73d3484e38e2', 'b8bb5802-bc66-4c84-8aaf-382a00b72f6d', '2', '2', '', '/about', 'Title', '', 'en', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'Admin token', '2026-12-20 14:01:36.55+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('f0fa7ea6-5a94-49cc-a400-38a7c31e5e98', '3e36afff-163c-435c-b2db-36db6efd76a8', '1', '1', 'Imported from Old.aspx', '/Old.aspx', 'Old', '', 'en', '464988a4-8f86-47b4-8ae3-9a52330a324c', 'Admin token', '2026-12-20 14:01:38.434+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('f33c55d1-d96e-4c52-ba41-abb07e194f9b', 'b8bb5802-bc66-4c84-8aaf-382a00b72f6d', '1', '1', '', '/about', 'Title', '', 'en', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'Admin token', '2026-12-20 14:01:36.474+00', NULL, NULL, NULL, '{}', '{}', '{}')),
into_pages AS (INSERT INTO "pages" ("id", "site_id", "draft_path_key", "live_path_key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at", "position", "translation_group", "first_published_at", "last_live_path") OVERRIDING SYSTEM VALUE VALUES
  ('3ce727cd-5e71-41f3-903d-5c8ed7e06d33', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/visits', '/visits', '741f1dc9-ec19-436c-8f16-face050717d7', '741f1dc9-ec19-436c-8f16-face050717d7', '2', '2026-12-20 14:01:36.358+00', '2026-12-20 14:01:36.342+00', NULL, NULL, 'f2f11730-26f1-4324-a950-5ae8a1383dee', '2026-12-20 14:01:36.342+00', '/visits'),
  ('3e36afff-163c-435c-b2db-36db6efd76a8', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/old.aspx', '/old.aspx', 'f0fa7ea6-5a94-49cc-a400-38a7c31e5e98', 'f0fa7ea6-5a94-49cc-a400-38a7c31e5e98', '2', '2026-12-20 14:01:38.434+00', '2026-12-20 14:01:38.434+00', NULL, NULL, '08fcd9ca-de89-4a4e-a4bd-b2dd79849bf7', '2026-12-20 14:01:38.434+00', '/Old.aspx'),
  ('b8bb5802-bc66-4c84-8aaf-382a00b72f6d', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/about', '/about', 'da8de262-cc0a-4d38-bcec-73d3484e38e2', 'da8de262-cc0a-4d38-bcec-73d3484e38e2', '4', '2026-12-20 14:01:36.492+00', '2026-12-20 14:01:36.55+00', NULL, NULL, '8a286bea-ebe4-4960-9e8e-5c01eb6058a4', '2026-12-20 14:01:36.474+00', '/about'),
  ('cbb3d234-85b3-447f-8388-7e75d6204ef4', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/draft', NULL, '19e6ddfd-4aa1-406b-a536-4adfc5418cbc', NULL, '1', '2026-12-20 14:01:36.443+00', '2026-12-20 14:01:36.43+00', NULL, NULL, 'ca9ac074-f2fd-45a1-ad70-6d8f169f6a51', NULL, NULL),
  ('d1a81801-f80d-49d8-a091-5564794566ef', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/', '/', 'b829a81a-c50e-48e0-bd2d-8ed67482136e', 'd8dd706e-79b9-4d75-847d-f746f505f974', '3', '2026-12-20 14:01:36.064+00', '2026-12-20 14:01:36.693+00', NULL, NULL, 'cc1a2cb5-b314-4b6f-9ab0-d067a5fec461', '2026-12-20 14:01:36.048+00', '/'),
  ('ea104ec1-93b3-492f-bd3c-af1f6de35e12', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/contact', '/contact', '2ebeff37-4072-4f79-a17c-0f8486be9bbe', '2ebeff37-4072-4f79-a17c-0f8486be9bbe', '2', '2026-12-20 14:01:36.257+00', '2026-12-20 14:01:36.238+00', NULL, NULL, '6ae6fdfe-46e5-4ea7-96bd-05ce1bb793a8', '2026-12-20 14:01:36.238+00', '/contact'),
  ('f061286b-68af-4f54-8ca2-b43f3c86dfc4', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/de', '/de', '4df6ab33-ac39-48a1-b81a-e78247c90341', '4df6ab33-ac39-48a1-b81a-e78247c90341', '3', '2026-12-20 14:01:36.163+00', '2026-12-20 14:01:36.146+00', NULL, NULL, 'cc1a2cb5-b314-4b6f-9ab0-d067a5fec461', '2026-12-20 14:01:36.146+00', '/de'),
  ('f862a186-1b1f-4bfd-b15d-bf174f3df99f', '0c2214c1-a64c-491f-8d65-e295a005b4b6', NULL, NULL, '65784e41-1a16-4843-9e39-1e389dea59c1', NULL, '4', '2026-12-20 14:01:36.837+00', '2026-12-20 14:01:36.913+00', '2026-12-20 14:01:36.913+00', NULL, '2f8be633-48d4-4f34-8cb1-a302c88d01f4', '2026-12-20 14:01:36.826+00', '/gone')),
into_placeholders AS (INSERT INTO "placeholders" ("id", "layout_id", "name", "key", "merged_into_id") OVERRIDING SYSTEM VALUE VALUES
  ('0a73019c-4184-44bd-bfbd-b17cbda5b072', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', 'footer', 'footer', NULL),
  ('89b4be7e-37ba-4bac-b0c1-9edced972a39', '464988a4-8f86-47b4-8ae3-9a52330a324c', 'Main', 'main', NULL),
  ('96daa146-41e6-4516-abbe-f0e95b8fa5ae', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'ContentPlaceHolder1', 'contentplaceholder1', NULL),
  ('9b9e61d8-9c83-40ea-9bdf-fe1513d25bac', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', 'body', 'body', NULL),
  ('d01d0555-e61f-416b-9f01-0b54cc929c50', '3e470c23-f12e-45be-a5ae-8a7366eed3b1', 'main', 'main', NULL),
  ('e5498061-5404-48c6-abf3-c9d6b6c8ca25', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'ContentPlaceHolder2', 'contentplaceholder2', NULL),
  ('fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'story', 'story', NULL)),
into_pushed_items AS (INSERT INTO "pushed_items" ("site_id", "type", "key", "is_draft", "name", "digest", "push_id", "folder", "commit", "pushed_by") OVERRIDING SYSTEM VALUE VALUES
  ('0c2214c1-a64c-491f-8d65-e295a005b4b6', 'layout', 'pushed', 'false', 'pushed', 'cfcb391ef8256e65e24d', 'ab8db2db-086f-4d7c-bdf4-301af66f10ef', 'sample', NULL, 'Admin token')),
into_redirects AS (INSERT INTO "redirects" ("id", "site_id", "from_path", "from_key", "page_id", "url", "url_key", "permanent", "automatic", "version", "created_at", "in_place") OVERRIDING SYSTEM VALUE VALUES
  ('44c6f04d-6bf7-4e47-a181-598d69b15dd4', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/moved', '/moved', NULL, '/about', '/about', 'true', 'false', '1', '2026-12-20 14:01:35.7+00', 'false')),
into_release_items AS (INSERT INTO "release_items" ("release_id", "type", "item_id", "from_revision_id", "to_revision_id") OVERRIDING SYSTEM VALUE VALUES
  ('0309c951-c3a4-4dde-9151-86192e92eae8', 'page', 'd1a81801-f80d-49d8-a091-5564794566ef', NULL, 'd8dd706e-79b9-4d75-847d-f746f505f974'),
  ('071c7aa7-bb74-4092-bf49-e89ebf4b8f4a', 'page', '3ce727cd-5e71-41f3-903d-5c8ed7e06d33', NULL, '741f1dc9-ec19-436c-8f16-face050717d7'),
  ('08e482df-d871-4e80-a387-8a4b62d8f9ae', 'page', 'b8bb5802-bc66-4c84-8aaf-382a00b72f6d', 'f33c55d1-d96e-4c52-ba41-abb07e194f9b', 'da8de262-cc0a-4d38-bcec-73d3484e38e2'),
  ('0a666653-8672-46f1-a4d9-913a441adf5f', 'page', 'f862a186-1b1f-4bfd-b15d-bf174f3df99f', '65784e41-1a16-4843-9e39-1e389dea59c1', NULL),
  ('0dac5f84-d9f8-4d28-aff6-5f325398f7e2', 'asset', '11e056c9-760e-4a66-8378-34434d3f0554', NULL, 'a5c1c206-3bad-4a4b-bcab-fa790eefcd44'),
  ('1c6a08d3-9024-4592-835c-1278165de2df', 'layout', '11d626f6-75b0-431b-b35e-104dd19a57dc', NULL, 'c1eb8759-dec5-4d58-9303-28f99b744bad'),
  ('24b7e7ff-41fb-45d0-b4df-3344abc25e20', 'layout', '06a8e1a3-5cdd-4352-af3a-820e73e83fa2', NULL, 'e2ac49b2-2bd7-42d6-91a6-540a72d68c02'),
  ('2697a0b9-2a4d-4033-9cab-e242e5e67150', 'layout', '464988a4-8f86-47b4-8ae3-9a52330a324c', NULL, '1b72fe28-bc4f-4555-b179-b757f70e12b4'),
  ('2697a0b9-2a4d-4033-9cab-e242e5e67150', 'page', '3e36afff-163c-435c-b2db-36db6efd76a8', NULL, 'f0fa7ea6-5a94-49cc-a400-38a7c31e5e98'),
  ('2e5a69b8-104a-4634-a90c-3ba400a8f0b2', 'page', 'f061286b-68af-4f54-8ca2-b43f3c86dfc4', NULL, '4df6ab33-ac39-48a1-b81a-e78247c90341'),
  ('372590f1-0e4f-4f42-8631-f8148fe98317', 'component', 'c0a5730e-a5da-4eb6-a1a7-82a10378481a', NULL, 'bf9c9c3a-e738-43e8-933e-4df43272aaf4'),
  ('80f626f0-f3e6-48c0-826c-08f7fe01ff5f', 'page', 'b8bb5802-bc66-4c84-8aaf-382a00b72f6d', NULL, 'f33c55d1-d96e-4c52-ba41-abb07e194f9b'),
  ('917d3495-4830-41d2-b1a9-ac11994da649', 'page', 'ea104ec1-93b3-492f-bd3c-af1f6de35e12', NULL, '2ebeff37-4072-4f79-a17c-0f8486be9bbe'),
  ('9f289c19-63a6-422c-9d2c-a2c14ff5ae0c', 'page', 'f862a186-1b1f-4bfd-b15d-bf174f3df99f', NULL, '65784e41-1a16-4843-9e39-1e389dea59c1'),
  ('bc6332b2-7490-4536-a07b-ea04170090af', 'page', 'd1a81801-f80d-49d8-a091-5564794566ef', NULL, 'b829a81a-c50e-48e0-bd2d-8ed67482136e'),
  ('db9c838d-4ca8-47ee-8118-53e2e3919594', 'layout', '3e470c23-f12e-45be-a5ae-8a7366eed3b1', NULL, 'b45d5916-745b-4430-85d3-e467ee886f4e'),
  ('f0b0df5e-7e82-40c8-a0d2-fc2c081dabe6', 'layout', '11d626f6-75b0-431b-b35e-104dd19a57dc', 'c1eb8759-dec5-4d58-9303-28f99b744bad', 'd6cac9ef-a05d-4348-b48c-25cab075a3c9')),
into_release_values AS (INSERT INTO "release_values" ("release_id", "kind", "key", "before", "after") OVERRIDING SYSTEM VALUE VALUES
  ('2697a0b9-2a4d-4033-9cab-e242e5e67150', 'file', '/old.txt', NULL, '{"path": "/old.txt", "type": "text/plain; charset=utf-8", "assetId": null, "contentId": "20a2f5df-ca6c-497e-bb6f-46f802eb3194", "published": true}')),
into_releases AS (INSERT INTO "releases" ("id", "site_id", "number", "name", "status", "options", "failure", "rollback_of_id", "created_by", "created_at", "scheduled_at", "released_at", "version") OVERRIDING SYSTEM VALUE VALUES
  ('0309c951-c3a4-4dde-9151-86192e92eae8', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '5', 'Publish the page "/"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.048+00', NULL, '2026-12-20 14:01:36.115+00', '1'),
  ('071c7aa7-bb74-4092-bf49-e89ebf4b8f4a', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '8', 'Publish the page "/visits"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.342+00', NULL, '2026-12-20 14:01:36.396+00', '1'),
  ('08e482df-d871-4e80-a387-8a4b62d8f9ae', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '10', 'Publish the page "/about"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.55+00', NULL, '2026-12-20 14:01:36.578+00', '1'),
  ('0a666653-8672-46f1-a4d9-913a441adf5f', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '15', 'Unpublish the page "/gone"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.913+00', NULL, '2026-12-20 14:01:36.93+00', '1'),
  ('0dac5f84-d9f8-4d28-aff6-5f325398f7e2', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '1', 'Publish the asset "site.css"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:35.485+00', NULL, '2026-12-20 14:01:35.528+00', '1'),
  ('1c6a08d3-9024-4592-835c-1278165de2df', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '4', 'Publish the layout "columns"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:35.978+00', NULL, '2026-12-20 14:01:36.028+00', '1'),
  ('24b7e7ff-41fb-45d0-b4df-3344abc25e20', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '3', 'Publish the layout "site"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:35.853+00', NULL, '2026-12-20 14:01:35.948+00', '1'),
  ('2697a0b9-2a4d-4033-9cab-e242e5e67150', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '17', 'Import', 'published', '{"import": "3f5de589-a236-49f1-90c0-d5bd0ede037a", "allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:38.502+00', NULL, '2026-12-20 14:01:38.565+00', '2'),
  ('2e5a69b8-104a-4634-a90c-3ba400a8f0b2', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '6', 'Publish the page "/de"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.146+00', NULL, '2026-12-20 14:01:36.21+00', '1'),
  ('372590f1-0e4f-4f42-8631-f8148fe98317', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '2', 'Publish the component "note"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:35.746+00', NULL, '2026-12-20 14:01:35.81+00', '1'),
  ('80f626f0-f3e6-48c0-826c-08f7fe01ff5f', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '9', 'Publish the page "/about"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.474+00', NULL, '2026-12-20 14:01:36.531+00', '1'),
  ('917d3495-4830-41d2-b1a9-ac11994da649', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '7', 'Publish the page "/contact"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.238+00', NULL, '2026-12-20 14:01:36.301+00', '1'),
  ('9f289c19-63a6-422c-9d2c-a2c14ff5ae0c', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '14', 'Publish the page "/gone"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.826+00', NULL, '2026-12-20 14:01:36.878+00', '1'),
  ('bc6332b2-7490-4536-a07b-ea04170090af', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '12', 'Later', 'scheduled', '{"moves": {}}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.734+00', '2999-01-01 00:00:00+00', NULL, '1'),
  ('db9c838d-4ca8-47ee-8118-53e2e3919594', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '16', 'Push: "pushed"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.973+00', NULL, '2026-12-20 14:01:37.041+00', '1'),
  ('f0b0df5e-7e82-40c8-a0d2-fc2c081dabe6', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '11', 'Rename "main" to "story" in the layout "columns"', 'published', '{"rename": {"to": "story", "from": "main", "layoutId": "11d626f6-75b0-431b-b35e-104dd19a57dc", "placeholderId": "fb6d5a34-cc7e-4ad6-9f25-940b0c6f2b71"}, "allowUnplaced": false}', NULL, NULL, 'Admin token', '2026-12-20 14:01:36.596+00', NULL, '2026-12-20 14:01:36.658+00', '1')),
into_search_entries AS (INSERT INTO "search_entries" ("page_id", "text", "words") OVERRIDING SYSTEM VALUE VALUES
  ('3ce727cd-5e71-41f3-903d-5c8ed7e06d33', '', '''titl'':1A'),
  ('3e36afff-163c-435c-b2db-36db6efd76a8', 'Imported', '''import'':2 ''old'':1A'),
  ('b8bb5802-bc66-4c84-8aaf-382a00b72f6d', 'Second words', '''second'':2 ''titl'':1A ''word'':3'),
  ('d1a81801-f80d-49d8-a091-5564794566ef', E'The harbour. Tab , \\N, it''s "ünï" 🌊 Tab , \\N, it''s "ünï" 🌊', '''harbour'':3 ''n'':5,10 ''tab'':4,9 ''titl'':1A ''uni'':8,13 ''ünï'':14,15'),
  ('ea104ec1-93b3-492f-bd3c-af1f6de35e12', '', '''titl'':1A'),
  ('f061286b-68af-4f54-8ca2-b43f3c86dfc4', 'Der Hafen', '''haf'':3 ''titl'':1A'),
  ('f862a186-1b1f-4bfd-b15d-bf174f3df99f', '', '''titl'':1A')),
into_sign_ins AS (INSERT INTO "sign_ins" ("id", "user_id", "secret_hash", "address", "user_agent", "created_at", "last_used_at", "expires_at") OVERRIDING SYSTEM VALUE VALUES
  ('304351e5-dae0-4231-8a7c-eb7049115335', '74054001-f2c1-4253-8ae7-f3695ff0c66f', 'bb8657d75643e1d271915c884fd87b899bcb1319c3d45580766214ef3f416ad6', '127.0.0.1', '', '2026-12-20 14:01:38.776+00', '2026-12-20 14:01:38.776+00', '2027-01-03 14:01:38.772+00')),
into_site_files AS (INSERT INTO "site_files" ("id", "site_id", "path", "key", "type", "content_id", "asset_id", "published", "version", "updated_at") OVERRIDING SYSTEM VALUE VALUES
  ('775ac126-1334-43e4-9d81-836a897da186', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '/old.txt', '/old.txt', 'text/plain; charset=utf-8', '20a2f5df-ca6c-497e-bb6f-46f802eb3194', NULL, 'true', '1', '2026-12-20 14:01:38.434+00')),
into_site_hosts AS (INSERT INTO "site_hosts" ("host", "site_id", "position") OVERRIDING SYSTEM VALUE VALUES
  ('harbour.test', '0c2214c1-a64c-491f-8d65-e295a005b4b6', '0')),
into_site_locales AS (INSERT INTO "site_locales" ("site_id", "code", "position") OVERRIDING SYSTEM VALUE VALUES
  ('0c2214c1-a64c-491f-8d65-e295a005b4b6', 'de', '1'),
  ('0c2214c1-a64c-491f-8d65-e295a005b4b6', 'en', '0'),
  ('f6989654-78ac-4939-b97b-f0bb2185357a', 'en', '0')),
into_site_roles AS (INSERT INTO "site_roles" ("user_id", "site_key", "role") OVERRIDING SYSTEM VALUE VALUES
  ('74054001-f2c1-4253-8ae7-f3695ff0c66f', 'harbour', 'editor')),
into_sites AS (INSERT INTO "sites" ("id", "key", "name", "default_locale", "time_zone", "settings", "version", "created_at", "updated_at", "themes", "origin", "robots", "fallbacks") OVERRIDING SYSTEM VALUE VALUES
  ('0c2214c1-a64c-491f-8d65-e295a005b4b6', 'harbour', 'Harbour', 'en', 'UTC', '{}', '1', '2026-12-20 14:01:35.155+00', '2026-12-20 14:01:35.155+00', '{}', NULL, '', '{}'),
  ('f6989654-78ac-4939-b97b-f0bb2185357a', 'default', 'Masterpage', 'en', 'UTC', '{}', '1', '2026-12-20 14:01:29.521+00', '2026-12-20 14:01:29.521+00', '{}', NULL, '', '{}')),
into_strings AS (INSERT INTO "strings" ("site_id", "locale", "source", "text") OVERRIDING SYSTEM VALUE VALUES
  ('0c2214c1-a64c-491f-8d65-e295a005b4b6', 'de', 'Welcome', 'Willkommen')),
into_throttles AS (INSERT INTO "throttles" ("key", "attempts", "resets_at") OVERRIDING SYSTEM VALUE VALUES
  ('51c269e165ec83033a4ef5d7bd514e4da26ac9561fb54b11e593f6c0bfc4a81e', '1', '2026-12-20 14:16:37.545+00'),
  ('adf3e0449a4c46f43d2aaa7e371ffcf0b96d243c1e96be824458e3357270dae6', '1', '2026-12-20 14:16:38.823+00'),
  ('d96a2a64fd86d8dfaa8d67806f359be7a3def6353b1ca0e4d28dbd6eb5ca691b', '1', '2026-12-20 14:16:38.823+00'),
  ('e02bd0b3b228025d9dfdc9fbf2b8034f85e7960a926fdd0395101519959dff2a', '1', '2026-12-20 14:16:38.823+00')),
into_users AS (INSERT INTO "users" ("id", "email", "email_key", "name", "role", "password_hash", "disabled", "version", "created_at", "last_sign_in_at") OVERRIDING SYSTEM VALUE VALUES
  ('05a790ab-d910-4394-9a3c-bc1c89c0a8c5', 'viewer-2@example.com', 'viewer-2@example.com', 'viewer-2', 'viewer', NULL, 'false', '1', '2026-12-20 14:01:38.8+00', NULL),
  ('74054001-f2c1-4253-8ae7-f3695ff0c66f', 'member-1@example.com', 'member-1@example.com', 'member-1', NULL, '$argon2id$v=19$m=1024,t=1,p=1$JKFxliiJmsxrWU2WWnBAPQ$mBp0St/FGdsRcwVwf9/lzrObNviYBp8Orw9S0np6z6U', 'false', '2', '2026-12-20 14:01:38.675+00', '2026-12-20 14:01:38.769+00')),
into_visitor_sessions AS (INSERT INTO "visitor_sessions" ("secret_hash", "site_id", "data", "expires_at") OVERRIDING SYSTEM VALUE VALUES
  ('1bc26847469d674df8620fdf2145a0f271cc6ac3c4b5a04b13bca0a3abb25a58', '0c2214c1-a64c-491f-8d65-e295a005b4b6', E'{"\\"visits\\"": "1"}', '2026-12-20 16:01:39.53+00'),
  ('7a08c1fd3285ad92c1232315ad68a504c56d0f81db24a46f2a79517ac16b8c68', '0c2214c1-a64c-491f-8d65-e295a005b4b6', E'{"\\"visits\\"": "1"}', '2026-12-20 16:01:38.65+00')),
into_webhook_deliveries AS (INSERT INTO "webhook_deliveries" ("id", "webhook_id", "number", "event", "body", "attempts", "next_try_at", "retry_until", "leased_until", "delivered", "last_tried_at", "answer_status", "answer_body", "error", "created_at", "submission_id") OVERRIDING SYSTEM VALUE VALUES
  ('fa22f437-f6e6-47b6-828d-5de45e9b1ac0', '22f8cab4-b588-4368-a961-c1975f4ada45', '1', 'form.submitted', E'{"type":"form.submitted","timestamp":"2026-12-20T14:01:37.555Z","data":{"site":{"key":"harbour","hosts":["harbour.test"]},"form":{"id":"5516ccb6-bb4f-4fcc-a7bc-246f346b355e","name":"Contact"},"submission":{"id":"f5911475-f76b-4e15-9d85-b9cb9b0c73c2","createdAt":"2026-12-20T14:01:37.555Z","path":"/contact","locale":"en","answers":[{"key":"name","type":"text","label":"Name","value":"A visitor"},{"key":"email","type":"email","label":"Email","value":""},{"key":"message","type":"long-text","label":"Message","value":"Tab\\t, \\\\N, it''s \\"ünï\\" 🌊"}]}}}', '1', NULL, '2026-12-21 14:01:37.573+00', NULL, 'true', '2026-12-20 14:01:38.037+00', '204', '', NULL, '2026-12-20 14:01:37.545+00', 'f5911475-f76b-4e15-9d85-b9cb9b0c73c2')),
into_webhooks AS (INSERT INTO "webhooks" ("id", "site_id", "url", "description", "enabled", "events", "secret", "previous_secret", "previous_secret_until", "version", "created_at") OVERRIDING SYSTEM VALUE VALUES
  ('22f8cab4-b588-4368-a961-c1975f4ada45', '0c2214c1-a64c-491f-8d65-e295a005b4b6', 'https://receiver.invalid/', '', 'false', '{form.submitted}', 'whsec_0u9jJVkpPAPjmSpwTpmM1IfITdmcDBge4yHb4Mc6c7c=', NULL, NULL, '2', '2026-12-20 14:01:37.454+00'))
SELECT;
SELECT setval('audit_entries_id_seq', 54);
SELECT setval('component_uses_id_seq', 4);
SELECT setval('form_submissions_number_seq', 1);
SELECT setval('imports_number_seq', 1);
SELECT setval('releases_number_seq', 18);
SELECT setval('webhook_deliveries_number_seq', 1);
