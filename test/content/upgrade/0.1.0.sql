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
  ('117bdd58-cfab-4d42-a21c-a71adc2b69d5', '2bb2881f9200ceebb9d586c540edb3310e4067b28c19a59333f6d07a13f1de6e', '2027-01-02 12:39:39.464623+00', '20261220020000_access', NULL, NULL, '2027-01-02 12:39:39.450298+00', '1'),
  ('34f90d5e-4aa3-4b68-b78c-5a433a23402b', '933febe0403ce8d18aa1abc610a3836726b5b55af028b79ca4366a92de883df6', '2027-01-02 12:39:39.59714+00', '20261220100000_assets', NULL, NULL, '2027-01-02 12:39:39.586037+00', '1'),
  ('3640067c-2004-4037-ae7d-87ba1e40c29e', '18e05ca28fd2f34070a0ca857401692df2faf981a29126493335c9b1138ed630', '2027-01-02 12:39:39.478681+00', '20261220040000_page_framework', NULL, NULL, '2027-01-02 12:39:39.473042+00', '1'),
  ('57731d44-6b19-46ec-aa66-200a0b30ab78', '52d0a39343219076fb819c5cc188fd44787efd34b6739eea4d6db881b8c53128', '2027-01-02 12:39:39.509096+00', '20261220060000_site_content', NULL, NULL, '2027-01-02 12:39:39.491247+00', '1'),
  ('7700b9a3-8b3d-442a-9ad4-b96f329b038c', '7beedefc9df41192dc9ccad15886e13d6d26fd85eddc56bd8cd24ac281e6ace1', '2027-01-02 12:39:39.582858+00', '20261220090000_forms', NULL, NULL, '2027-01-02 12:39:39.566441+00', '1'),
  ('9890b25e-5e29-46d4-bda8-f7c144cc047e', '69d2f13fc90bf16a4cc8fba81c3b1ea6cf6288f85e3796a01bb725b7b16f552c', '2027-01-02 12:39:39.559439+00', '20261220080000_media', NULL, NULL, '2027-01-02 12:39:39.526318+00', '1'),
  ('9c97b3c2-ac84-442f-a15a-96874ed4e960', '64f1ac5da05fdbaabddb674ecf65dc72e6c6bb58a0186379ab1c428b55074632', '2027-01-02 12:39:39.488765+00', '20261220050000_webhooks', NULL, NULL, '2027-01-02 12:39:39.481049+00', '1'),
  ('a422d5dd-f133-4896-9234-bf2fc16a08e2', 'bd9a55060d2cd0016ba9b135314c932ef3392b98d35afe51903f8e8ccfff7a43', '2027-01-02 12:39:39.519314+00', '20261220070000_site_roles', NULL, NULL, '2027-01-02 12:39:39.512703+00', '1'),
  ('dfa4122a-6912-4e24-bf21-a38c40ec84de', '561bccebd4a3128231b7929f61f179960d49c028eaf34a0448180b97033d47ce', '2027-01-02 12:39:39.623176+00', '20261220115000_pushes', NULL, NULL, '2027-01-02 12:39:39.618467+00', '1'),
  ('e34a5b35-6cf9-41f2-bc9f-d56c5c2cb3b7', '481620b0824afa2661b6a247712fadb56830f9f7a6fffef30ce9ada4526bb078', '2027-01-02 12:39:39.615445+00', '20261220110000_imports', NULL, NULL, '2027-01-02 12:39:39.599859+00', '1'),
  ('e8dd221e-3b19-4db7-b01c-7151393543b6', 'c48de0de3fcb7b496f6fcf9e3c735c8b7d339ca0a4be3eb3f69ca169f46398b6', '2027-01-02 12:39:39.470531+00', '20261220030000_moved_copies', NULL, NULL, '2027-01-02 12:39:39.467547+00', '1'),
  ('f9e64b10-2593-4b9e-b5fa-2ffc5aaa584e', '2ddb6fcee24e1c166a177b6e35f74685fdfe5948b60688cfdef3eb64554f30fc', '2027-01-02 12:39:39.445596+00', '20261220010000_init', NULL, NULL, '2027-01-02 12:39:39.368559+00', '1')),
into_access_links AS (INSERT INTO "access_links" ("id", "kind", "user_id", "issuer_id", "secret_hash", "expires_at") OVERRIDING SYSTEM VALUE VALUES
  ('fbf9e493-60fe-42c6-8b6a-fa279a0fadd0', 'setup', NULL, NULL, '4813f0594ae6aea0484b01d9e1b9058710327216b29ecd9924c4bc2021b6f4d3', '2027-01-03 12:39:43.257+00')),
into_asset_revisions AS (INSERT INTO "asset_revisions" ("id", "asset_id", "number", "origin", "note", "description", "source", "fingerprint", "imports", "created_by", "created_at") OVERRIDING SYSTEM VALUE VALUES
  ('010c2367-bef4-4d98-830c-039118258d0e', '02963f97-8b2c-4566-a689-09563a6e1e14', '1', '1', 'Imported from App_Themes/Sea/1.css', 'Served at /App_Themes/Sea/1.css', 'a{}', 'f1a6ef141e363238', '{}', 'Admin token', '2027-01-02 12:39:45.324+00'),
  ('0c087ce4-0295-4080-926e-56772043523f', '26f8085d-0b1c-43ff-ac1b-145da4d6919b', '1', '1', 'Imported from App_Themes/Sea/2.css', 'Served at /App_Themes/Sea/2.css', 'a{}', 'f1a6ef141e363238', '{}', 'Admin token', '2027-01-02 12:39:45.151+00'),
  ('3efee8ba-7d19-4300-9f5d-e93eb1a7124f', '052b74b8-1f44-49f6-b0e0-28d3832012c3', '1', '1', 'Imported from App_Themes/Sea/1.css', 'Served at /App_Themes/Sea/1.css', 'a{}', 'f1a6ef141e363238', '{}', 'Admin token', '2027-01-02 12:39:43.81+00'),
  ('5461b7fb-b14c-4ec6-a4b5-297796c3bf78', 'ed9b0ed6-4acf-4411-9c9f-16099a9d7e80', '1', '1', 'Imported from App_Themes/Sea/1.css', 'Served at /App_Themes/Sea/1.css', 'a{}', 'f1a6ef141e363238', '{}', 'Admin token', '2027-01-02 12:39:44.274+00'),
  ('b4b2b1cd-bdbd-49e7-8009-e9494fd81599', '487c841c-c008-45c4-95a7-e68156bad58a', '1', '1', 'Imported from App_Themes/Sea/1.css', 'Served at /App_Themes/Sea/1.css', 'a{}', 'f1a6ef141e363238', '{}', 'Admin token', '2027-01-02 12:39:44.917+00'),
  ('e7d62fb8-6333-46b6-b1da-c46175d49379', 'ed9c3812-b085-4768-94dd-88dd60bf7566', '1', '1', 'Imported from App_Themes/Sea/2.css', 'Served at /App_Themes/Sea/2.css', 'a{}', 'f1a6ef141e363238', '{}', 'Admin token', '2027-01-02 12:39:44.082+00')),
into_assets AS (INSERT INTO "assets" ("id", "site_id", "name", "key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('02963f97-8b2c-4566-a689-09563a6e1e14', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', 'App_Themes/Sea/1.css', 'app_themes/sea/1.css', '010c2367-bef4-4d98-830c-039118258d0e', NULL, '3', '2027-01-02 12:39:45.293+00', '2027-01-02 12:39:45.511+00', NULL),
  ('052b74b8-1f44-49f6-b0e0-28d3832012c3', '25575181-8754-4adc-9a8e-a4b497b79029', 'App_Themes/Sea/1.css', 'app_themes/sea/1.css', '3efee8ba-7d19-4300-9f5d-e93eb1a7124f', '3efee8ba-7d19-4300-9f5d-e93eb1a7124f', '2', '2027-01-02 12:39:43.786+00', '2027-01-02 12:39:43.786+00', NULL),
  ('26f8085d-0b1c-43ff-ac1b-145da4d6919b', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'App_Themes/Sea/2.css', 'app_themes/sea/2.css', '0c087ce4-0295-4080-926e-56772043523f', NULL, '1', '2027-01-02 12:39:45.143+00', '2027-01-02 12:39:45.143+00', NULL),
  ('487c841c-c008-45c4-95a7-e68156bad58a', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'App_Themes/Sea/1.css', 'app_themes/sea/1.css', 'b4b2b1cd-bdbd-49e7-8009-e9494fd81599', 'b4b2b1cd-bdbd-49e7-8009-e9494fd81599', '2', '2027-01-02 12:39:44.883+00', '2027-01-02 12:39:44.883+00', NULL),
  ('ed9b0ed6-4acf-4411-9c9f-16099a9d7e80', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', 'App_Themes/Sea/1.css', 'app_themes/sea/1.css', '5461b7fb-b14c-4ec6-a4b5-297796c3bf78', '5461b7fb-b14c-4ec6-a4b5-297796c3bf78', '2', '2027-01-02 12:39:44.235+00', '2027-01-02 12:39:44.235+00', NULL),
  ('ed9c3812-b085-4768-94dd-88dd60bf7566', '25575181-8754-4adc-9a8e-a4b497b79029', 'App_Themes/Sea/2.css', 'app_themes/sea/2.css', 'e7d62fb8-6333-46b6-b1da-c46175d49379', 'e7d62fb8-6333-46b6-b1da-c46175d49379', '2', '2027-01-02 12:39:44.064+00', '2027-01-02 12:39:44.064+00', NULL)),
into_file_contents AS (INSERT INTO "file_contents" ("id", "site_id", "hash", "blob_id") OVERRIDING SYSTEM VALUE VALUES
  ('0eeb10d9-c59f-4e69-86e7-45106eecd4a1', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', '49388685e096310b96c700e5fdfba5accb5f63a359d58d5886ee6bb80e439c6b', '3e489983-9d8c-4511-91e4-1f0a33b6bd9d'),
  ('14757880-3962-4f45-8185-503c3828ebbb', '25575181-8754-4adc-9a8e-a4b497b79029', '715dc8493c36579a5b116995100f635e3572fdf8703e708ef1a08d943b36774e', '136ba997-0973-4178-b4b1-bbed0ba1f0f5'),
  ('29917dd9-90cd-4604-8c5c-051693c59da0', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '0f47a05b9465f94ec0928fcda51ef5550e388fe717043e244a9b5e9f471f96ea', '24027733-f72a-493e-93b4-999c857530f3'),
  ('302eee37-323f-4711-97d2-f5c90af26fc8', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '49388685e096310b96c700e5fdfba5accb5f63a359d58d5886ee6bb80e439c6b', '9e5267bd-a914-432a-b78e-6cf995d35257'),
  ('30d0f0de-d16a-499b-962b-5fdd3be338d1', '25575181-8754-4adc-9a8e-a4b497b79029', '49388685e096310b96c700e5fdfba5accb5f63a359d58d5886ee6bb80e439c6b', '8c8a9d0c-1c66-43f5-b034-d7a48eb1d80f'),
  ('50124eb6-b890-4609-88be-25d5ecfbfcdd', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '00a0af3c07ec298c10eebe32447ffbd0c7798500e18b354ef9bbb643328d82f3', '2d87f795-1d2a-49f7-b8f2-9c9aec1a9fbd'),
  ('5685159f-0c1c-47e2-a1d4-bd1969094017', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', '715dc8493c36579a5b116995100f635e3572fdf8703e708ef1a08d943b36774e', '38c7fb65-b648-423d-92f9-5a89dafe5bbe'),
  ('b19fd8ad-35b9-4cbf-ac49-c7da38ef2736', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '49388685e096310b96c700e5fdfba5accb5f63a359d58d5886ee6bb80e439c6b', 'e85906bc-3d71-4822-b86f-6c5797708933'),
  ('bdca49e0-2f76-444c-91a3-105f0361cec9', '25575181-8754-4adc-9a8e-a4b497b79029', '00a0af3c07ec298c10eebe32447ffbd0c7798500e18b354ef9bbb643328d82f3', 'efebaa9e-32d1-44d2-9840-5590b120a888'),
  ('cb2bee31-048e-4851-a399-96dfeb15e40b', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '715dc8493c36579a5b116995100f635e3572fdf8703e708ef1a08d943b36774e', 'b78da104-d843-416c-b691-9682f40b2b31'),
  ('dcb37b73-3684-46ce-beff-1e46922dbf78', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '715dc8493c36579a5b116995100f635e3572fdf8703e708ef1a08d943b36774e', 'ab57b548-b72f-4825-b9e0-805a26ef6c67')),
into_imported_items AS (INSERT INTO "imported_items" ("site_id", "type", "key", "item_id", "revision_id", "hash", "private_since") OVERRIDING SYSTEM VALUE VALUES
  ('25575181-8754-4adc-9a8e-a4b497b79029', 'asset', 'app_themes/sea/1.css', '052b74b8-1f44-49f6-b0e0-28d3832012c3', '3efee8ba-7d19-4300-9f5d-e93eb1a7124f', '6LZ0Rbaq4ulOUmhS7gkxVt9X3GPRzUSJLoUGLGg7mxI', NULL),
  ('25575181-8754-4adc-9a8e-a4b497b79029', 'asset', 'app_themes/sea/2.css', 'ed9c3812-b085-4768-94dd-88dd60bf7566', 'e7d62fb8-6333-46b6-b1da-c46175d49379', 'YxVHVtoWx7t_6BTDacqYOlZiXhc96loz-rI-pJ2jq6I', NULL),
  ('25575181-8754-4adc-9a8e-a4b497b79029', 'layout', 'site.master', '18988dbf-b462-46ab-b1b6-52dd8540c5d0', '70d140db-6644-4872-b8bf-3a669234dfa4', '0en3FsAj_mYlv5b1tv9YXVo_rC7Jf8BkjWevUtRCfNc', NULL),
  ('25575181-8754-4adc-9a8e-a4b497b79029', 'page', 'default.aspx', 'eadf1af1-d24e-4945-9f12-62cf9a94a258', 'cd7b91b1-9b9f-4da9-9bec-f711ab2d1411', 'pBDZqC9O2aOKLgzjJzZt_qSbKR7iekZg9Cq9koCcUPc', NULL),
  ('859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'asset', 'app_themes/sea/1.css', '487c841c-c008-45c4-95a7-e68156bad58a', 'b4b2b1cd-bdbd-49e7-8009-e9494fd81599', '6LZ0Rbaq4ulOUmhS7gkxVt9X3GPRzUSJLoUGLGg7mxI', NULL),
  ('859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'asset', 'app_themes/sea/2.css', '26f8085d-0b1c-43ff-ac1b-145da4d6919b', '0c087ce4-0295-4080-926e-56772043523f', 'YxVHVtoWx7t_6BTDacqYOlZiXhc96loz-rI-pJ2jq6I', NULL),
  ('859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'layout', 'site.master', 'd215e8cb-5c7c-4fc6-a098-6afd0192240a', '23ed8c77-628c-43e0-970c-e25e656a7576', '0en3FsAj_mYlv5b1tv9YXVo_rC7Jf8BkjWevUtRCfNc', NULL),
  ('859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'page', 'default.aspx', 'dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f', '5f0a92e6-bae8-4331-a40d-1c89c71682b2', 'V-5PD4vvCPYyraY3tSZJuFuo5A46z9dIhGsTe4uO25U', NULL),
  ('9ca325e8-5972-45d8-bf20-f24c76f0d64f', 'asset', 'app_themes/sea/1.css', '02963f97-8b2c-4566-a689-09563a6e1e14', '010c2367-bef4-4d98-830c-039118258d0e', '6LZ0Rbaq4ulOUmhS7gkxVt9X3GPRzUSJLoUGLGg7mxI', NULL),
  ('9ca325e8-5972-45d8-bf20-f24c76f0d64f', 'layout', 'site.master', '57e5c9fa-0e71-4994-862f-9a5a2615c0f9', 'b6135b52-ae17-430b-8194-686941fe4a3f', '0en3FsAj_mYlv5b1tv9YXVo_rC7Jf8BkjWevUtRCfNc', NULL),
  ('9ca325e8-5972-45d8-bf20-f24c76f0d64f', 'page', 'default.aspx', '20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf', '9dbcbc5f-7f9f-4805-aacc-a3b5a34a590b', 'syzA6QWC8XGqborMUV9ZTiZ0p3FZZcc68ZhxjXWDQnw', NULL),
  ('c3ada724-26c0-49d5-a75a-e650e777f8c6', 'asset', 'app_themes/sea/1.css', 'ed9b0ed6-4acf-4411-9c9f-16099a9d7e80', '5461b7fb-b14c-4ec6-a4b5-297796c3bf78', '6LZ0Rbaq4ulOUmhS7gkxVt9X3GPRzUSJLoUGLGg7mxI', NULL),
  ('c3ada724-26c0-49d5-a75a-e650e777f8c6', 'layout', 'site.master', '5870f8e9-2153-45fb-8fc7-f0511b0916ea', '7fe96a0e-ab3b-47c9-9e99-6d58a123e3e1', '0en3FsAj_mYlv5b1tv9YXVo_rC7Jf8BkjWevUtRCfNc', NULL),
  ('c3ada724-26c0-49d5-a75a-e650e777f8c6', 'page', 'default.aspx', 'fdb4ea1f-fe4b-4072-a758-457e464e0e12', '7301b1f3-e395-496c-b02b-46ee6a29b52f', 'LAwnwmvQsteg0NDikjl0dernv9p5A9xyN6tdVPfyL7Q', NULL)),
into_imports AS (INSERT INTO "imports" ("id", "site_id", "number", "status", "options", "progress", "summary", "problems", "items", "created_by", "created_at", "updated_at") OVERRIDING SYSTEM VALUE VALUES
  ('43e1df2c-6b0e-45e5-8cac-d7c0859629e3', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '3', 'done', '{"site": "edited", "wait": true, "publish": true}', '{"done": 0, "step": "finished", "total": 0}', '{"kind": "web-forms", "root": "", "roots": [], "counts": [{"type": "asset", "count": 1, "outcome": "created"}, {"type": "layout", "count": 1, "outcome": "created"}, {"type": "page", "count": 1, "outcome": "created"}, {"type": "file", "count": 3, "outcome": "created"}, {"type": "menu", "count": 1, "outcome": "created"}, {"type": "redirect", "count": 1, "outcome": "created"}, {"type": "string", "count": 1, "outcome": "created"}, {"type": "theme", "count": 1, "outcome": "created"}], "masters": ["Site.master"], "release": "9686fd74-5024-442b-a0da-124b092733d8", "published": true, "problemCounts": {"info": 1, "error": 0, "warning": 0}}', E'[{"code": "private-file", "file": "", "line": null, "message": "Visitors had to sign in for \\"members/list.pdf\\". Such files are stored, and served once they are published under Files.", "severity": "info"}]', '[{"id": "ed9b0ed6-4acf-4411-9c9f-16099a9d7e80", "file": "App_Themes/Sea/1.css", "name": "App_Themes/Sea/1.css", "type": "asset", "outcome": "created"}, {"id": "5870f8e9-2153-45fb-8fc7-f0511b0916ea", "file": "Site.master", "name": "Site", "type": "layout", "outcome": "created", "placeholders": ["Main"]}, {"id": "fdb4ea1f-fe4b-4072-a758-457e464e0e12", "file": "Default.aspx", "name": "/Default.aspx", "type": "page", "layout": "Site", "outcome": "created"}, {"id": null, "file": "Web.sitemap", "name": "sitemap", "type": "menu", "outcome": "created"}]', 'Admin token', '2027-01-02 12:39:44.211+00', '2027-01-02 12:39:44.235+00'),
  ('9972a18f-9931-4b77-8a0b-1aa7929937cc', '25575181-8754-4adc-9a8e-a4b497b79029', '1', 'done', '{"site": "twice", "wait": true, "publish": true}', '{"done": 0, "step": "finished", "total": 0}', '{"kind": "web-forms", "root": "", "roots": [], "counts": [{"type": "asset", "count": 1, "outcome": "created"}, {"type": "layout", "count": 1, "outcome": "created"}, {"type": "page", "count": 1, "outcome": "created"}, {"type": "file", "count": 3, "outcome": "created"}, {"type": "menu", "count": 1, "outcome": "created"}, {"type": "redirect", "count": 1, "outcome": "created"}, {"type": "string", "count": 1, "outcome": "created"}, {"type": "theme", "count": 1, "outcome": "created"}], "masters": ["Site.master"], "release": "43c2b9c8-e226-46ae-81da-c2734fe415c9", "published": true, "problemCounts": {"info": 1, "error": 0, "warning": 0}}', E'[{"code": "private-file", "file": "", "line": null, "message": "Visitors had to sign in for \\"members/list.pdf\\". Such files are stored, and served once they are published under Files.", "severity": "info"}]', '[{"id": "052b74b8-1f44-49f6-b0e0-28d3832012c3", "file": "App_Themes/Sea/1.css", "name": "App_Themes/Sea/1.css", "type": "asset", "outcome": "created"}, {"id": "18988dbf-b462-46ab-b1b6-52dd8540c5d0", "file": "Site.master", "name": "Site", "type": "layout", "outcome": "created", "placeholders": ["Main"]}, {"id": "eadf1af1-d24e-4945-9f12-62cf9a94a258", "file": "Default.aspx", "name": "/Default.aspx", "type": "page", "layout": "Site", "outcome": "created"}, {"id": null, "file": "Web.sitemap", "name": "sitemap", "type": "menu", "outcome": "created"}]', 'Admin token', '2027-01-02 12:39:43.444+00', '2027-01-02 12:39:43.786+00'),
  ('99e940f9-69b7-45af-a07c-10a392cc8f2f', '25575181-8754-4adc-9a8e-a4b497b79029', '2', 'done', '{"site": "twice", "wait": true, "publish": true}', '{"done": 0, "step": "finished", "total": 0}', '{"kind": "web-forms", "root": "", "roots": [], "counts": [{"type": "asset", "count": 1, "outcome": "created"}, {"type": "layout", "count": 1, "outcome": "unchanged"}, {"type": "page", "count": 1, "outcome": "unchanged"}, {"type": "file", "count": 1, "outcome": "created"}, {"type": "file", "count": 1, "outcome": "updated"}, {"type": "file", "count": 1, "outcome": "unchanged"}, {"type": "menu", "count": 1, "outcome": "updated"}, {"type": "redirect", "count": 1, "outcome": "unchanged"}, {"type": "string", "count": 1, "outcome": "updated"}, {"type": "theme", "count": 1, "outcome": "updated"}], "masters": ["Site.master"], "release": "2f73b168-905f-43fc-9176-a4ef5384508d", "published": true, "problemCounts": {"info": 1, "error": 0, "warning": 0}}', E'[{"code": "private-file", "file": "", "line": null, "message": "Visitors had to sign in for \\"members/list.pdf\\". Such files are stored, and served once they are published under Files.", "severity": "info"}]', '[{"id": "ed9c3812-b085-4768-94dd-88dd60bf7566", "file": "App_Themes/Sea/2.css", "name": "App_Themes/Sea/2.css", "type": "asset", "outcome": "created"}, {"id": "18988dbf-b462-46ab-b1b6-52dd8540c5d0", "file": "Site.master", "name": "Site", "type": "layout", "outcome": "unchanged", "placeholders": ["Main"]}, {"id": "eadf1af1-d24e-4945-9f12-62cf9a94a258", "file": "Default.aspx", "name": "/Default.aspx", "type": "page", "layout": "Site", "outcome": "unchanged"}, {"id": null, "file": "Web.sitemap", "name": "sitemap", "type": "menu", "outcome": "updated"}]', 'Admin token', '2027-01-02 12:39:44.011+00', '2027-01-02 12:39:44.064+00'),
  ('c9c9fc4a-48bc-4f96-8fe8-d9ed6c0ed6d3', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '5', 'done', '{"site": "waiting", "wait": true, "publish": false}', '{"done": 0, "step": "finished", "total": 0}', '{"kind": "web-forms", "root": "", "roots": [], "counts": [{"type": "asset", "count": 1, "outcome": "created"}, {"type": "layout", "count": 1, "outcome": "unchanged"}, {"type": "page", "count": 1, "outcome": "unchanged"}, {"type": "file", "count": 1, "outcome": "created"}, {"type": "file", "count": 1, "outcome": "updated"}, {"type": "file", "count": 1, "outcome": "unchanged"}, {"type": "menu", "count": 1, "outcome": "updated"}, {"type": "redirect", "count": 1, "outcome": "unchanged"}, {"type": "string", "count": 1, "outcome": "updated"}, {"type": "theme", "count": 1, "outcome": "updated"}], "masters": ["Site.master"], "release": "137a9c5c-63eb-4e2e-a454-828a1d7ebff7", "published": false, "problemCounts": {"info": 1, "error": 0, "warning": 0}}', E'[{"code": "private-file", "file": "", "line": null, "message": "Visitors had to sign in for \\"members/list.pdf\\". Such files are stored, and served once they are published under Files.", "severity": "info"}]', '[{"id": "26f8085d-0b1c-43ff-ac1b-145da4d6919b", "file": "App_Themes/Sea/2.css", "name": "App_Themes/Sea/2.css", "type": "asset", "outcome": "created"}, {"id": "d215e8cb-5c7c-4fc6-a098-6afd0192240a", "file": "Site.master", "name": "Site", "type": "layout", "outcome": "unchanged", "placeholders": ["Main"]}, {"id": "dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f", "file": "Default.aspx", "name": "/Default.aspx", "type": "page", "layout": "Site", "outcome": "unchanged"}, {"id": null, "file": "Web.sitemap", "name": "sitemap", "type": "menu", "outcome": "updated"}]', 'Admin token', '2027-01-02 12:39:45.106+00', '2027-01-02 12:39:45.143+00'),
  ('d97f2ced-bd33-4ac4-8699-1128b3550d3c', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', '6', 'done', '{"site": "undone", "wait": true, "publish": true}', '{"done": 0, "step": "finished", "total": 0}', '{"kind": "web-forms", "root": "", "roots": [], "counts": [{"type": "asset", "count": 1, "outcome": "created"}, {"type": "layout", "count": 1, "outcome": "created"}, {"type": "page", "count": 1, "outcome": "created"}, {"type": "file", "count": 3, "outcome": "created"}, {"type": "menu", "count": 1, "outcome": "created"}, {"type": "redirect", "count": 1, "outcome": "created"}, {"type": "string", "count": 1, "outcome": "created"}, {"type": "theme", "count": 1, "outcome": "created"}], "masters": ["Site.master"], "release": "ad754638-5229-428c-bc92-be368ded478c", "published": true, "problemCounts": {"info": 1, "error": 0, "warning": 0}}', E'[{"code": "private-file", "file": "", "line": null, "message": "Visitors had to sign in for \\"members/list.pdf\\". Such files are stored, and served once they are published under Files.", "severity": "info"}]', '[{"id": "02963f97-8b2c-4566-a689-09563a6e1e14", "file": "App_Themes/Sea/1.css", "name": "App_Themes/Sea/1.css", "type": "asset", "outcome": "created"}, {"id": "57e5c9fa-0e71-4994-862f-9a5a2615c0f9", "file": "Site.master", "name": "Site", "type": "layout", "outcome": "created", "placeholders": ["Main"]}, {"id": "20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf", "file": "Default.aspx", "name": "/Default.aspx", "type": "page", "layout": "Site", "outcome": "created"}, {"id": null, "file": "Web.sitemap", "name": "sitemap", "type": "menu", "outcome": "created"}]', 'Admin token', '2027-01-02 12:39:45.268+00', '2027-01-02 12:39:45.293+00'),
  ('e9f0c19a-34a5-4d74-a796-d829b97468c8', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '4', 'done', '{"site": "waiting", "wait": true, "publish": true}', '{"done": 0, "step": "finished", "total": 0}', '{"kind": "web-forms", "root": "", "roots": [], "counts": [{"type": "asset", "count": 1, "outcome": "created"}, {"type": "layout", "count": 1, "outcome": "created"}, {"type": "page", "count": 1, "outcome": "created"}, {"type": "file", "count": 3, "outcome": "created"}, {"type": "menu", "count": 1, "outcome": "created"}, {"type": "redirect", "count": 1, "outcome": "created"}, {"type": "string", "count": 1, "outcome": "created"}, {"type": "theme", "count": 1, "outcome": "created"}], "masters": ["Site.master"], "release": "bbc96040-517b-4289-9b88-4861c5063709", "published": true, "problemCounts": {"info": 1, "error": 0, "warning": 0}}', E'[{"code": "private-file", "file": "", "line": null, "message": "Visitors had to sign in for \\"members/list.pdf\\". Such files are stored, and served once they are published under Files.", "severity": "info"}]', '[{"id": "487c841c-c008-45c4-95a7-e68156bad58a", "file": "App_Themes/Sea/1.css", "name": "App_Themes/Sea/1.css", "type": "asset", "outcome": "created"}, {"id": "d215e8cb-5c7c-4fc6-a098-6afd0192240a", "file": "Site.master", "name": "Site", "type": "layout", "outcome": "created", "placeholders": ["Main"]}, {"id": "dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f", "file": "Default.aspx", "name": "/Default.aspx", "type": "page", "layout": "Site", "outcome": "created"}, {"id": null, "file": "Web.sitemap", "name": "sitemap", "type": "menu", "outcome": "created"}]', 'Admin token', '2027-01-02 12:39:44.837+00', '2027-01-02 12:39:44.883+00')),
into_installation AS (INSERT INTO "installation" ("id", "last_change", "secret") OVERRIDING SYSTEM VALUE VALUES
  ('1', '51', 'd912b349-a860-4bb4-a534-efbce4bc2b9a1e5b2444-aa1a-4f39-bf0f-470550ca4ded')),
into_layout_revision_placeholders AS (INSERT INTO "layout_revision_placeholders" ("revision_id", "placeholder_id", "name", "position") OVERRIDING SYSTEM VALUE VALUES
  ('23ed8c77-628c-43e0-970c-e25e656a7576', '2ecb7b24-f4c7-436b-bea5-14a151b7395f', 'Main', '1'),
  ('70d140db-6644-4872-b8bf-3a669234dfa4', 'ba0cb2cc-82e4-4f13-a06e-dce213bced3d', 'Main', '1'),
  ('7fe96a0e-ab3b-47c9-9e99-6d58a123e3e1', 'f358e6a3-7263-47ce-970b-8a940922c0a5', 'Main', '1'),
  ('b6135b52-ae17-430b-8194-686941fe4a3f', '64cee196-c311-4ba4-b3e7-581af2ddd77f', 'Main', '1')),
into_layout_revisions AS (INSERT INTO "layout_revisions" ("id", "layout_id", "number", "origin", "note", "parent_id", "description", "source", "source_generated", "placeholder_count", "created_by", "created_at", "code_behind", "fields") OVERRIDING SYSTEM VALUE VALUES
  ('23ed8c77-628c-43e0-970c-e25e656a7576', 'd215e8cb-5c7c-4fc6-a098-6afd0192240a', '1', '1', 'Imported from Site.master', NULL, 'Imported from Site.master', '<!DOCTYPE html>
<html><head runat="server"><title></title></head>
<body>{{t "Hello"}}{{placeholder "Main"}}</body></html>
', 'false', '0', 'Admin token', '2027-01-02 12:39:44.931+00', NULL, '[]'),
  ('70d140db-6644-4872-b8bf-3a669234dfa4', '18988dbf-b462-46ab-b1b6-52dd8540c5d0', '1', '1', 'Imported from Site.master', NULL, 'Imported from Site.master', '<!DOCTYPE html>
<html><head runat="server"><title></title></head>
<body>{{t "Hello"}}{{placeholder "Main"}}</body></html>
', 'false', '0', 'Admin token', '2027-01-02 12:39:43.822+00', NULL, '[]'),
  ('7fe96a0e-ab3b-47c9-9e99-6d58a123e3e1', '5870f8e9-2153-45fb-8fc7-f0511b0916ea', '1', '1', 'Imported from Site.master', NULL, 'Imported from Site.master', '<!DOCTYPE html>
<html><head runat="server"><title></title></head>
<body>{{t "Hello"}}{{placeholder "Main"}}</body></html>
', 'false', '0', 'Admin token', '2027-01-02 12:39:44.288+00', NULL, '[]'),
  ('b6135b52-ae17-430b-8194-686941fe4a3f', '57e5c9fa-0e71-4994-862f-9a5a2615c0f9', '1', '1', 'Imported from Site.master', NULL, 'Imported from Site.master', '<!DOCTYPE html>
<html><head runat="server"><title></title></head>
<body>{{t "Hello"}}{{placeholder "Main"}}</body></html>
', 'false', '0', 'Admin token', '2027-01-02 12:39:45.339+00', NULL, '[]')),
into_layouts AS (INSERT INTO "layouts" ("id", "site_id", "name", "key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at") OVERRIDING SYSTEM VALUE VALUES
  ('18988dbf-b462-46ab-b1b6-52dd8540c5d0', '25575181-8754-4adc-9a8e-a4b497b79029', 'Site', 'site', '70d140db-6644-4872-b8bf-3a669234dfa4', '70d140db-6644-4872-b8bf-3a669234dfa4', '2', '2027-01-02 12:39:43.786+00', '2027-01-02 12:39:43.786+00', NULL),
  ('57e5c9fa-0e71-4994-862f-9a5a2615c0f9', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', 'Site', 'site', 'b6135b52-ae17-430b-8194-686941fe4a3f', NULL, '3', '2027-01-02 12:39:45.293+00', '2027-01-02 12:39:45.511+00', NULL),
  ('5870f8e9-2153-45fb-8fc7-f0511b0916ea', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', 'Site', 'site', '7fe96a0e-ab3b-47c9-9e99-6d58a123e3e1', '7fe96a0e-ab3b-47c9-9e99-6d58a123e3e1', '2', '2027-01-02 12:39:44.235+00', '2027-01-02 12:39:44.235+00', NULL),
  ('d215e8cb-5c7c-4fc6-a098-6afd0192240a', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'Site', 'site', '23ed8c77-628c-43e0-970c-e25e656a7576', '23ed8c77-628c-43e0-970c-e25e656a7576', '2', '2027-01-02 12:39:44.883+00', '2027-01-02 12:39:44.883+00', NULL)),
into_media_blobs AS (INSERT INTO "media_blobs" ("id", "store", "size", "unused_since") OVERRIDING SYSTEM VALUE VALUES
  ('136ba997-0973-4178-b4b1-bbed0ba1f0f5', 'postgres', '7', NULL),
  ('24027733-f72a-493e-93b4-999c857530f3', 'postgres', '8', NULL),
  ('2d87f795-1d2a-49f7-b8f2-9c9aec1a9fbd', 'postgres', '6', NULL),
  ('38c7fb65-b648-423d-92f9-5a89dafe5bbe', 'postgres', '7', NULL),
  ('3e489983-9d8c-4511-91e4-1f0a33b6bd9d', 'postgres', '6', NULL),
  ('8c8a9d0c-1c66-43f5-b034-d7a48eb1d80f', 'postgres', '6', NULL),
  ('9e5267bd-a914-432a-b78e-6cf995d35257', 'postgres', '6', NULL),
  ('ab57b548-b72f-4825-b9e0-805a26ef6c67', 'postgres', '7', NULL),
  ('b78da104-d843-416c-b691-9682f40b2b31', 'postgres', '7', NULL),
  ('e85906bc-3d71-4822-b86f-6c5797708933', 'postgres', '6', NULL),
  ('efebaa9e-32d1-44d2-9840-5590b120a888', 'postgres', '6', NULL)),
into_media_chunks AS (INSERT INTO "media_chunks" ("blob_id", "start", "bytes") OVERRIDING SYSTEM VALUE VALUES
  ('136ba997-0973-4178-b4b1-bbed0ba1f0f5', '0', E'\\x70726976617465'),
  ('24027733-f72a-493e-93b4-999c857530f3', '0', E'\\x6f7572206c6f676f'),
  ('2d87f795-1d2a-49f7-b8f2-9c9aec1a9fbd', '0', E'\\x6c6f676f2032'),
  ('38c7fb65-b648-423d-92f9-5a89dafe5bbe', '0', E'\\x70726976617465'),
  ('3e489983-9d8c-4511-91e4-1f0a33b6bd9d', '0', E'\\x6c6f676f2031'),
  ('8c8a9d0c-1c66-43f5-b034-d7a48eb1d80f', '0', E'\\x6c6f676f2031'),
  ('9e5267bd-a914-432a-b78e-6cf995d35257', '0', E'\\x6c6f676f2031'),
  ('ab57b548-b72f-4825-b9e0-805a26ef6c67', '0', E'\\x70726976617465'),
  ('b78da104-d843-416c-b691-9682f40b2b31', '0', E'\\x70726976617465'),
  ('e85906bc-3d71-4822-b86f-6c5797708933', '0', E'\\x6c6f676f2031'),
  ('efebaa9e-32d1-44d2-9840-5590b120a888', '0', E'\\x6c6f676f2032')),
into_menus AS (INSERT INTO "menus" ("id", "site_id", "name", "key", "items", "version") OVERRIDING SYSTEM VALUE VALUES
  ('242ec0a7-b0b9-43f3-b099-a5155995432f', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', 'sitemap', 'sitemap', '[{"url": "https://example.com/", "label": "Ours", "children": []}]', '2'),
  ('381ae7ed-022d-48bf-bd0c-c76f9ae7e6ef', '25575181-8754-4adc-9a8e-a4b497b79029', 'sitemap', 'sitemap', '[{"page": "eadf1af1-d24e-4945-9f12-62cf9a94a258", "label": "Home 2", "children": []}]', '2'),
  ('f4b7596b-8664-4b16-8d32-e04e337aef35', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'sitemap', 'sitemap', '[{"page": "dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f", "label": "Home 1", "children": []}]', '1')),
into_page_contents AS (INSERT INTO "page_contents" ("revision_id", "placeholder_id", "blocks") OVERRIDING SYSTEM VALUE VALUES
  ('5f0a92e6-bae8-4331-a40d-1c89c71682b2', '2ecb7b24-f4c7-436b-bea5-14a151b7395f', '[{"html": "Home", "type": "html"}]'),
  ('7301b1f3-e395-496c-b02b-46ee6a29b52f', 'f358e6a3-7263-47ce-970b-8a940922c0a5', '[{"html": "Home", "type": "html"}]'),
  ('9dbcbc5f-7f9f-4805-aacc-a3b5a34a590b', '64cee196-c311-4ba4-b3e7-581af2ddd77f', '[{"html": "Home", "type": "html"}]'),
  ('cd7b91b1-9b9f-4da9-9bec-f711ab2d1411', 'ba0cb2cc-82e4-4f13-a06e-dce213bced3d', '[{"html": "Home", "type": "html"}]')),
into_page_revisions AS (INSERT INTO "page_revisions" ("id", "page_id", "number", "origin", "note", "path", "title", "description", "locale", "layout_id", "created_by", "created_at", "copied_for_id", "copied_from_id", "code_behind", "options", "details", "fields") OVERRIDING SYSTEM VALUE VALUES
  ('5f0a92e6-bae8-4331-a40d-1c89c71682b2', 'dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f', '1', '1', 'Imported from Default.aspx', '/Default.aspx', 'Home', '', 'en', 'd215e8cb-5c7c-4fc6-a098-6afd0192240a', 'Admin token', '2027-01-02 12:39:44.883+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('7301b1f3-e395-496c-b02b-46ee6a29b52f', 'fdb4ea1f-fe4b-4072-a758-457e464e0e12', '1', '1', 'Imported from Default.aspx', '/Default.aspx', 'Home', '', 'en', '5870f8e9-2153-45fb-8fc7-f0511b0916ea', 'Admin token', '2027-01-02 12:39:44.235+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('9dbcbc5f-7f9f-4805-aacc-a3b5a34a590b', '20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf', '1', '1', 'Imported from Default.aspx', '/Default.aspx', 'Home', '', 'en', '57e5c9fa-0e71-4994-862f-9a5a2615c0f9', 'Admin token', '2027-01-02 12:39:45.293+00', NULL, NULL, NULL, '{}', '{}', '{}'),
  ('cd7b91b1-9b9f-4da9-9bec-f711ab2d1411', 'eadf1af1-d24e-4945-9f12-62cf9a94a258', '1', '1', 'Imported from Default.aspx', '/Default.aspx', 'Home', '', 'en', '18988dbf-b462-46ab-b1b6-52dd8540c5d0', 'Admin token', '2027-01-02 12:39:43.786+00', NULL, NULL, NULL, '{}', '{}', '{}')),
into_pages AS (INSERT INTO "pages" ("id", "site_id", "draft_path_key", "live_path_key", "draft_revision_id", "published_revision_id", "version", "created_at", "updated_at", "deleted_at", "position", "translation_group", "first_published_at", "last_live_path") OVERRIDING SYSTEM VALUE VALUES
  ('20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', '/default.aspx', NULL, '9dbcbc5f-7f9f-4805-aacc-a3b5a34a590b', NULL, '3', '2027-01-02 12:39:45.293+00', '2027-01-02 12:39:45.511+00', NULL, NULL, '3c98824b-ff8b-40e7-889d-c69fd0f6bd3b', '2027-01-02 12:39:45.293+00', '/Default.aspx'),
  ('dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '/default.aspx', '/default.aspx', '5f0a92e6-bae8-4331-a40d-1c89c71682b2', '5f0a92e6-bae8-4331-a40d-1c89c71682b2', '2', '2027-01-02 12:39:44.883+00', '2027-01-02 12:39:44.883+00', NULL, NULL, '8d4fd9bb-95b8-4b8c-8ab2-03222a38b4c5', '2027-01-02 12:39:44.883+00', '/Default.aspx'),
  ('eadf1af1-d24e-4945-9f12-62cf9a94a258', '25575181-8754-4adc-9a8e-a4b497b79029', '/default.aspx', '/default.aspx', 'cd7b91b1-9b9f-4da9-9bec-f711ab2d1411', 'cd7b91b1-9b9f-4da9-9bec-f711ab2d1411', '2', '2027-01-02 12:39:43.786+00', '2027-01-02 12:39:43.786+00', NULL, NULL, '4b78dad7-8fdd-4272-be7a-e0dfd954eb80', '2027-01-02 12:39:43.786+00', '/Default.aspx'),
  ('fdb4ea1f-fe4b-4072-a758-457e464e0e12', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '/default.aspx', '/default.aspx', '7301b1f3-e395-496c-b02b-46ee6a29b52f', '7301b1f3-e395-496c-b02b-46ee6a29b52f', '2', '2027-01-02 12:39:44.235+00', '2027-01-02 12:39:44.235+00', NULL, NULL, '33a9ad4d-c968-40b8-ae1a-568b9b753da9', '2027-01-02 12:39:44.235+00', '/Default.aspx')),
into_placeholders AS (INSERT INTO "placeholders" ("id", "layout_id", "name", "key", "merged_into_id") OVERRIDING SYSTEM VALUE VALUES
  ('2ecb7b24-f4c7-436b-bea5-14a151b7395f', 'd215e8cb-5c7c-4fc6-a098-6afd0192240a', 'Main', 'main', NULL),
  ('64cee196-c311-4ba4-b3e7-581af2ddd77f', '57e5c9fa-0e71-4994-862f-9a5a2615c0f9', 'Main', 'main', NULL),
  ('ba0cb2cc-82e4-4f13-a06e-dce213bced3d', '18988dbf-b462-46ab-b1b6-52dd8540c5d0', 'Main', 'main', NULL),
  ('f358e6a3-7263-47ce-970b-8a940922c0a5', '5870f8e9-2153-45fb-8fc7-f0511b0916ea', 'Main', 'main', NULL)),
into_redirects AS (INSERT INTO "redirects" ("id", "site_id", "from_path", "from_key", "page_id", "url", "url_key", "permanent", "automatic", "version", "created_at", "in_place") OVERRIDING SYSTEM VALUE VALUES
  ('a120839d-5df2-49ff-a472-a1d957240d44', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '/', '/', 'dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f', NULL, NULL, 'true', 'true', '1', '2027-01-02 12:39:44.883+00', 'true'),
  ('a81e9c5a-9171-4b09-a8a3-de71a9f268f0', '25575181-8754-4adc-9a8e-a4b497b79029', '/', '/', 'eadf1af1-d24e-4945-9f12-62cf9a94a258', NULL, NULL, 'true', 'true', '1', '2027-01-02 12:39:43.786+00', 'true'),
  ('d36b20b3-5759-457c-bc6a-0b7e15620bef', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '/', '/', 'fdb4ea1f-fe4b-4072-a758-457e464e0e12', NULL, NULL, 'true', 'true', '1', '2027-01-02 12:39:44.235+00', 'true'),
  ('dab4f60a-bd33-4623-a245-ea9509dca447', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '/start', '/start', 'fdb4ea1f-fe4b-4072-a758-457e464e0e12', NULL, NULL, 'false', 'false', '1', '2027-01-02 12:39:44.738+00', 'false')),
into_release_items AS (INSERT INTO "release_items" ("release_id", "type", "item_id", "from_revision_id", "to_revision_id") OVERRIDING SYSTEM VALUE VALUES
  ('137a9c5c-63eb-4e2e-a454-828a1d7ebff7', 'asset', '26f8085d-0b1c-43ff-ac1b-145da4d6919b', NULL, '0c087ce4-0295-4080-926e-56772043523f'),
  ('2f73b168-905f-43fc-9176-a4ef5384508d', 'asset', 'ed9c3812-b085-4768-94dd-88dd60bf7566', NULL, 'e7d62fb8-6333-46b6-b1da-c46175d49379'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'asset', '052b74b8-1f44-49f6-b0e0-28d3832012c3', NULL, '3efee8ba-7d19-4300-9f5d-e93eb1a7124f'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'layout', '18988dbf-b462-46ab-b1b6-52dd8540c5d0', NULL, '70d140db-6644-4872-b8bf-3a669234dfa4'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'page', 'eadf1af1-d24e-4945-9f12-62cf9a94a258', NULL, 'cd7b91b1-9b9f-4da9-9bec-f711ab2d1411'),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'asset', '02963f97-8b2c-4566-a689-09563a6e1e14', '010c2367-bef4-4d98-830c-039118258d0e', NULL),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'layout', '57e5c9fa-0e71-4994-862f-9a5a2615c0f9', 'b6135b52-ae17-430b-8194-686941fe4a3f', NULL),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'page', '20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf', '9dbcbc5f-7f9f-4805-aacc-a3b5a34a590b', NULL),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'asset', 'ed9b0ed6-4acf-4411-9c9f-16099a9d7e80', NULL, '5461b7fb-b14c-4ec6-a4b5-297796c3bf78'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'layout', '5870f8e9-2153-45fb-8fc7-f0511b0916ea', NULL, '7fe96a0e-ab3b-47c9-9e99-6d58a123e3e1'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'page', 'fdb4ea1f-fe4b-4072-a758-457e464e0e12', NULL, '7301b1f3-e395-496c-b02b-46ee6a29b52f'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'asset', '02963f97-8b2c-4566-a689-09563a6e1e14', NULL, '010c2367-bef4-4d98-830c-039118258d0e'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'layout', '57e5c9fa-0e71-4994-862f-9a5a2615c0f9', NULL, 'b6135b52-ae17-430b-8194-686941fe4a3f'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'page', '20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf', NULL, '9dbcbc5f-7f9f-4805-aacc-a3b5a34a590b'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'asset', '487c841c-c008-45c4-95a7-e68156bad58a', NULL, 'b4b2b1cd-bdbd-49e7-8009-e9494fd81599'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'layout', 'd215e8cb-5c7c-4fc6-a098-6afd0192240a', NULL, '23ed8c77-628c-43e0-970c-e25e656a7576'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'page', 'dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f', NULL, '5f0a92e6-bae8-4331-a40d-1c89c71682b2')),
into_release_values AS (INSERT INTO "release_values" ("release_id", "kind", "key", "before", "after") OVERRIDING SYSTEM VALUE VALUES
  ('137a9c5c-63eb-4e2e-a454-828a1d7ebff7', 'file', '/app_themes/sea/2.css', NULL, '{"path": "/App_Themes/Sea/2.css", "type": "text/css; charset=utf-8", "assetId": "26f8085d-0b1c-43ff-ac1b-145da4d6919b", "contentId": null, "published": true}'),
  ('137a9c5c-63eb-4e2e-a454-828a1d7ebff7', 'file', '/logo.gif', '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "b19fd8ad-35b9-4cbf-ac49-c7da38ef2736", "published": true}', '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "50124eb6-b890-4609-88be-25d5ecfbfcdd", "published": true}'),
  ('137a9c5c-63eb-4e2e-a454-828a1d7ebff7', 'menu', 'sitemap', '{"name": "sitemap", "items": [{"page": "dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f", "label": "Home 1", "children": []}]}', '{"name": "sitemap", "items": [{"page": "dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f", "label": "Home 2", "children": []}]}'),
  ('137a9c5c-63eb-4e2e-a454-828a1d7ebff7', 'string', 'de Hello', '"Moin 1"', '"Moin 2"'),
  ('137a9c5c-63eb-4e2e-a454-828a1d7ebff7', 'theme', 'Sea', '["~/App_Themes/Sea/1.css"]', '["~/App_Themes/Sea/2.css"]'),
  ('2f73b168-905f-43fc-9176-a4ef5384508d', 'file', '/app_themes/sea/2.css', NULL, '{"path": "/App_Themes/Sea/2.css", "type": "text/css; charset=utf-8", "assetId": "ed9c3812-b085-4768-94dd-88dd60bf7566", "contentId": null, "published": true}'),
  ('2f73b168-905f-43fc-9176-a4ef5384508d', 'file', '/logo.gif', '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "30d0f0de-d16a-499b-962b-5fdd3be338d1", "published": true}', '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "bdca49e0-2f76-444c-91a3-105f0361cec9", "published": true}'),
  ('2f73b168-905f-43fc-9176-a4ef5384508d', 'menu', 'sitemap', '{"name": "sitemap", "items": [{"page": "eadf1af1-d24e-4945-9f12-62cf9a94a258", "label": "Home 1", "children": []}]}', '{"name": "sitemap", "items": [{"page": "eadf1af1-d24e-4945-9f12-62cf9a94a258", "label": "Home 2", "children": []}]}'),
  ('2f73b168-905f-43fc-9176-a4ef5384508d', 'string', 'de Hello', '"Moin 1"', '"Moin 2"'),
  ('2f73b168-905f-43fc-9176-a4ef5384508d', 'theme', 'Sea', '["~/App_Themes/Sea/1.css"]', '["~/App_Themes/Sea/2.css"]'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'file', '/app_themes/sea/1.css', NULL, '{"path": "/App_Themes/Sea/1.css", "type": "text/css; charset=utf-8", "assetId": "052b74b8-1f44-49f6-b0e0-28d3832012c3", "contentId": null, "published": true}'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'file', '/logo.gif', NULL, '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "30d0f0de-d16a-499b-962b-5fdd3be338d1", "published": true}'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'file', '/members/list.pdf', NULL, '{"path": "/members/list.pdf", "type": "application/pdf", "assetId": null, "contentId": "14757880-3962-4f45-8185-503c3828ebbb", "published": false}'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'menu', 'sitemap', NULL, '{"name": "sitemap", "items": [{"page": "eadf1af1-d24e-4945-9f12-62cf9a94a258", "label": "Home 1", "children": []}]}'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'redirect', '/', NULL, '{"url": null, "path": "/", "pageId": "eadf1af1-d24e-4945-9f12-62cf9a94a258", "urlKey": null, "inPlace": true, "automatic": true, "permanent": true}'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'string', 'de Hello', NULL, '"Moin 1"'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', 'theme', 'Sea', '["~/App_Themes/Sea/1.css"]', '["~/App_Themes/Sea/1.css"]'),
  ('8e9e367c-cfc7-42cd-92e8-de655232530f', 'file', '/members/list.pdf', '{"path": "/members/list.pdf", "type": "application/pdf", "assetId": null, "contentId": "cb2bee31-048e-4851-a399-96dfeb15e40b", "published": false}', '{"path": "/members/list.pdf", "type": "application/pdf", "assetId": null, "contentId": "cb2bee31-048e-4851-a399-96dfeb15e40b", "published": true}'),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'file', '/app_themes/sea/1.css', '{"path": "/App_Themes/Sea/1.css", "type": "text/css; charset=utf-8", "assetId": "02963f97-8b2c-4566-a689-09563a6e1e14", "contentId": null, "published": true}', NULL),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'file', '/logo.gif', '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "0eeb10d9-c59f-4e69-86e7-45106eecd4a1", "published": true}', NULL),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'file', '/members/list.pdf', '{"path": "/members/list.pdf", "type": "application/pdf", "assetId": null, "contentId": "5685159f-0c1c-47e2-a1d4-bd1969094017", "published": false}', NULL),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'menu', 'sitemap', '{"name": "sitemap", "items": [{"page": "20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf", "label": "Home 1", "children": []}]}', NULL),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'redirect', '/', '{"url": null, "path": "/", "pageId": "20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf", "urlKey": null, "inPlace": true, "automatic": true, "permanent": true}', NULL),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'string', 'de Hello', '"Moin 1"', NULL),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', 'theme', 'Sea', '["~/App_Themes/Sea/1.css"]', '["~/App_Themes/Sea/1.css"]'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'file', '/app_themes/sea/1.css', NULL, '{"path": "/App_Themes/Sea/1.css", "type": "text/css; charset=utf-8", "assetId": "ed9b0ed6-4acf-4411-9c9f-16099a9d7e80", "contentId": null, "published": true}'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'file', '/logo.gif', NULL, '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "302eee37-323f-4711-97d2-f5c90af26fc8", "published": true}'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'file', '/members/list.pdf', NULL, '{"path": "/members/list.pdf", "type": "application/pdf", "assetId": null, "contentId": "cb2bee31-048e-4851-a399-96dfeb15e40b", "published": false}'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'menu', 'sitemap', NULL, '{"name": "sitemap", "items": [{"page": "fdb4ea1f-fe4b-4072-a758-457e464e0e12", "label": "Home 1", "children": []}]}'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'redirect', '/', NULL, '{"url": null, "path": "/", "pageId": "fdb4ea1f-fe4b-4072-a758-457e464e0e12", "urlKey": null, "inPlace": true, "automatic": true, "permanent": true}'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'string', 'de Hello', NULL, '"Moin 1"'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'theme', 'Sea', '["~/App_Themes/Sea/1.css"]', '["~/App_Themes/Sea/1.css"]'),
  ('99d1bc85-a6ed-4939-adda-019ff021277b', 'file', '/logo.gif', '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "302eee37-323f-4711-97d2-f5c90af26fc8", "published": true}', '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "29917dd9-90cd-4604-8c5c-051693c59da0", "published": true}'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'file', '/app_themes/sea/1.css', NULL, '{"path": "/App_Themes/Sea/1.css", "type": "text/css; charset=utf-8", "assetId": "02963f97-8b2c-4566-a689-09563a6e1e14", "contentId": null, "published": true}'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'file', '/logo.gif', NULL, '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "0eeb10d9-c59f-4e69-86e7-45106eecd4a1", "published": true}'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'file', '/members/list.pdf', NULL, '{"path": "/members/list.pdf", "type": "application/pdf", "assetId": null, "contentId": "5685159f-0c1c-47e2-a1d4-bd1969094017", "published": false}'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'menu', 'sitemap', NULL, '{"name": "sitemap", "items": [{"page": "20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf", "label": "Home 1", "children": []}]}'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'redirect', '/', NULL, '{"url": null, "path": "/", "pageId": "20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf", "urlKey": null, "inPlace": true, "automatic": true, "permanent": true}'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'string', 'de Hello', NULL, '"Moin 1"'),
  ('ad754638-5229-428c-bc92-be368ded478c', 'theme', 'Sea', '["~/App_Themes/Sea/1.css"]', '["~/App_Themes/Sea/1.css"]'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'file', '/app_themes/sea/1.css', NULL, '{"path": "/App_Themes/Sea/1.css", "type": "text/css; charset=utf-8", "assetId": "487c841c-c008-45c4-95a7-e68156bad58a", "contentId": null, "published": true}'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'file', '/logo.gif', NULL, '{"path": "/logo.gif", "type": "image/gif", "assetId": null, "contentId": "b19fd8ad-35b9-4cbf-ac49-c7da38ef2736", "published": true}'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'file', '/members/list.pdf', NULL, '{"path": "/members/list.pdf", "type": "application/pdf", "assetId": null, "contentId": "dcb37b73-3684-46ce-beff-1e46922dbf78", "published": false}'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'menu', 'sitemap', NULL, '{"name": "sitemap", "items": [{"page": "dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f", "label": "Home 1", "children": []}]}'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'redirect', '/', NULL, '{"url": null, "path": "/", "pageId": "dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f", "urlKey": null, "inPlace": true, "automatic": true, "permanent": true}'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'string', 'de Hello', NULL, '"Moin 1"'),
  ('bbc96040-517b-4289-9b88-4861c5063709', 'theme', 'Sea', '["~/App_Themes/Sea/1.css"]', '["~/App_Themes/Sea/1.css"]')),
into_releases AS (INSERT INTO "releases" ("id", "site_id", "number", "name", "status", "options", "failure", "rollback_of_id", "created_by", "created_at", "scheduled_at", "released_at", "version") OVERRIDING SYSTEM VALUE VALUES
  ('137a9c5c-63eb-4e2e-a454-828a1d7ebff7', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '11', 'Import', 'draft', '{"import": "c9c9fc4a-48bc-4f96-8fe8-d9ed6c0ed6d3"}', NULL, NULL, 'Admin token', '2027-01-02 12:39:45.169+00', NULL, NULL, '1'),
  ('2f73b168-905f-43fc-9176-a4ef5384508d', '25575181-8754-4adc-9a8e-a4b497b79029', '3', 'Import', 'published', '{"import": "99e940f9-69b7-45af-a07c-10a392cc8f2f", "allowUnplaced": false}', NULL, NULL, 'Admin token', '2027-01-02 12:39:44.109+00', NULL, '2027-01-02 12:39:44.132+00', '2'),
  ('43c2b9c8-e226-46ae-81da-c2734fe415c9', '25575181-8754-4adc-9a8e-a4b497b79029', '1', 'Import', 'published', '{"import": "9972a18f-9931-4b77-8a0b-1aa7929937cc", "allowUnplaced": false}', NULL, NULL, 'Admin token', '2027-01-02 12:39:43.888+00', NULL, '2027-01-02 12:39:43.953+00', '2'),
  ('8e9e367c-cfc7-42cd-92e8-de655232530f', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '8', 'Publish the file "/members/list.pdf"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2027-01-02 12:39:44.692+00', NULL, '2027-01-02 12:39:44.714+00', '1'),
  ('91af61a6-d8e7-4595-ac7c-83e1bb09d4cc', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', '14', 'Roll back: Import', 'published', '{"allowUnplaced": false}', NULL, 'ad754638-5229-428c-bc92-be368ded478c', 'Admin token', '2027-01-02 12:39:45.511+00', NULL, '2027-01-02 12:39:45.55+00', '1'),
  ('9686fd74-5024-442b-a0da-124b092733d8', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '5', 'Import', 'published', '{"import": "43e1df2c-6b0e-45e5-8cac-d7c0859629e3", "allowUnplaced": false}', NULL, NULL, 'Admin token', '2027-01-02 12:39:44.344+00', NULL, '2027-01-02 12:39:44.412+00', '2'),
  ('99d1bc85-a6ed-4939-adda-019ff021277b', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '7', 'Replace the file "/logo.gif"', 'published', '{"allowUnplaced": false}', NULL, NULL, 'Admin token', '2027-01-02 12:39:44.589+00', NULL, '2027-01-02 12:39:44.625+00', '1'),
  ('ad754638-5229-428c-bc92-be368ded478c', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', '12', 'Import', 'published', '{"import": "d97f2ced-bd33-4ac4-8699-1128b3550d3c", "allowUnplaced": false}', NULL, NULL, 'Admin token', '2027-01-02 12:39:45.38+00', NULL, '2027-01-02 12:39:45.46+00', '3'),
  ('bbc96040-517b-4289-9b88-4861c5063709', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '9', 'Import', 'published', '{"import": "e9f0c19a-34a5-4d74-a796-d829b97468c8", "allowUnplaced": false}', NULL, NULL, 'Admin token', '2027-01-02 12:39:44.998+00', NULL, '2027-01-02 12:39:45.05+00', '2')),
into_search_entries AS (INSERT INTO "search_entries" ("page_id", "text", "words") OVERRIDING SYSTEM VALUE VALUES
  ('20f69fb1-37a5-4c00-b9d8-11b8aa2d3aaf', 'Home', '''home'':1A,2'),
  ('dd97a7bb-bd0c-4c09-a582-4c39cd84ee8f', 'Home', '''home'':1A,2'),
  ('eadf1af1-d24e-4945-9f12-62cf9a94a258', 'Home', '''home'':1A,2'),
  ('fdb4ea1f-fe4b-4072-a758-457e464e0e12', 'Home', '''home'':1A,2')),
into_site_files AS (INSERT INTO "site_files" ("id", "site_id", "path", "key", "type", "content_id", "asset_id", "published", "version", "updated_at") OVERRIDING SYSTEM VALUE VALUES
  ('1abf00ae-7a2c-475b-aaa5-2f82b6276ff1', '25575181-8754-4adc-9a8e-a4b497b79029', '/App_Themes/Sea/1.css', '/app_themes/sea/1.css', 'text/css; charset=utf-8', NULL, '052b74b8-1f44-49f6-b0e0-28d3832012c3', 'true', '1', '2027-01-02 12:39:43.786+00'),
  ('343096e6-0abf-4dd6-8c54-dadab20fa419', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '/members/list.pdf', '/members/list.pdf', 'application/pdf', 'cb2bee31-048e-4851-a399-96dfeb15e40b', NULL, 'true', '2', '2027-01-02 12:39:44.692+00'),
  ('4c62c60e-7fa8-43e3-8b64-3a9b09a15bc3', '25575181-8754-4adc-9a8e-a4b497b79029', '/App_Themes/Sea/2.css', '/app_themes/sea/2.css', 'text/css; charset=utf-8', NULL, 'ed9c3812-b085-4768-94dd-88dd60bf7566', 'true', '1', '2027-01-02 12:39:44.064+00'),
  ('655af22c-2519-4d0c-8912-76d78ce8a162', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '/logo.gif', '/logo.gif', 'image/gif', '29917dd9-90cd-4604-8c5c-051693c59da0', NULL, 'true', '2', '2027-01-02 12:39:44.589+00'),
  ('b58287cf-0191-44fa-a970-2f67807c811b', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '/logo.gif', '/logo.gif', 'image/gif', 'b19fd8ad-35b9-4cbf-ac49-c7da38ef2736', NULL, 'true', '1', '2027-01-02 12:39:44.883+00'),
  ('c6a68f97-e151-4ae3-9d39-0d11cafa9e43', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '/App_Themes/Sea/1.css', '/app_themes/sea/1.css', 'text/css; charset=utf-8', NULL, 'ed9b0ed6-4acf-4411-9c9f-16099a9d7e80', 'true', '1', '2027-01-02 12:39:44.235+00'),
  ('d2c749e5-7a15-48c3-9357-8457e2aa2043', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '/App_Themes/Sea/1.css', '/app_themes/sea/1.css', 'text/css; charset=utf-8', NULL, '487c841c-c008-45c4-95a7-e68156bad58a', 'true', '1', '2027-01-02 12:39:44.883+00'),
  ('dc3103e2-09a8-43d5-a4bf-3cd2faf5ab7f', '25575181-8754-4adc-9a8e-a4b497b79029', '/logo.gif', '/logo.gif', 'image/gif', 'bdca49e0-2f76-444c-91a3-105f0361cec9', NULL, 'true', '2', '2027-01-02 12:39:44.064+00'),
  ('dd5222b5-6390-4a50-9142-2bcf8ebd5468', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '/members/list.pdf', '/members/list.pdf', 'application/pdf', 'dcb37b73-3684-46ce-beff-1e46922dbf78', NULL, 'false', '1', '2027-01-02 12:39:44.883+00'),
  ('e5c64641-c152-4582-aa75-2e754e1e1528', '25575181-8754-4adc-9a8e-a4b497b79029', '/members/list.pdf', '/members/list.pdf', 'application/pdf', '14757880-3962-4f45-8185-503c3828ebbb', NULL, 'false', '1', '2027-01-02 12:39:43.786+00')),
into_site_hosts AS (INSERT INTO "site_hosts" ("host", "site_id", "position") OVERRIDING SYSTEM VALUE VALUES
  ('edited.test', 'c3ada724-26c0-49d5-a75a-e650e777f8c6', '0'),
  ('twice.test', '25575181-8754-4adc-9a8e-a4b497b79029', '0'),
  ('undone.test', '9ca325e8-5972-45d8-bf20-f24c76f0d64f', '0'),
  ('waiting.test', '859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', '0')),
into_site_locales AS (INSERT INTO "site_locales" ("site_id", "code", "position") OVERRIDING SYSTEM VALUE VALUES
  ('25575181-8754-4adc-9a8e-a4b497b79029', 'de', '1'),
  ('25575181-8754-4adc-9a8e-a4b497b79029', 'en', '0'),
  ('859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'de', '1'),
  ('859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'en', '0'),
  ('9ca325e8-5972-45d8-bf20-f24c76f0d64f', 'de', '1'),
  ('9ca325e8-5972-45d8-bf20-f24c76f0d64f', 'en', '0'),
  ('ba8c02c7-fa79-4b5a-941d-694de42fcc83', 'en', '0'),
  ('c3ada724-26c0-49d5-a75a-e650e777f8c6', 'de', '1'),
  ('c3ada724-26c0-49d5-a75a-e650e777f8c6', 'en', '0')),
into_sites AS (INSERT INTO "sites" ("id", "key", "name", "default_locale", "time_zone", "settings", "version", "created_at", "updated_at", "themes", "origin", "robots", "fallbacks") OVERRIDING SYSTEM VALUE VALUES
  ('25575181-8754-4adc-9a8e-a4b497b79029', 'twice', 'twice', 'en', 'UTC', '{}', '4', '2027-01-02 12:39:43.306+00', '2027-01-02 12:39:43.796+00', '{"Sea": ["~/App_Themes/Sea/2.css"]}', NULL, '', '{}'),
  ('859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'waiting', 'waiting', 'en', 'UTC', '{}', '3', '2027-01-02 12:39:44.78+00', '2027-01-02 12:39:44.899+00', '{"Sea": ["~/App_Themes/Sea/1.css"]}', NULL, '', '{}'),
  ('9ca325e8-5972-45d8-bf20-f24c76f0d64f', 'undone', 'undone', 'en', 'UTC', '{}', '4', '2027-01-02 12:39:45.241+00', '2027-01-02 12:39:45.301+00', '{"Sea": ["~/App_Themes/Sea/1.css"]}', NULL, '', '{}'),
  ('ba8c02c7-fa79-4b5a-941d-694de42fcc83', 'default', 'Masterpage', 'en', 'UTC', '{}', '1', '2027-01-02 12:39:39.369+00', '2027-01-02 12:39:39.369+00', '{}', NULL, '', '{}'),
  ('c3ada724-26c0-49d5-a75a-e650e777f8c6', 'edited', 'edited', 'en', 'UTC', '{}', '3', '2027-01-02 12:39:44.165+00', '2027-01-02 12:39:44.247+00', '{"Sea": ["~/App_Themes/Sea/1.css"]}', NULL, '', '{}')),
into_strings AS (INSERT INTO "strings" ("site_id", "locale", "source", "text") OVERRIDING SYSTEM VALUE VALUES
  ('25575181-8754-4adc-9a8e-a4b497b79029', 'de', 'Hello', 'Moin 2'),
  ('859a8f31-0717-4a34-aa0b-3c3bb93ac9e6', 'de', 'Hello', 'Servus'))
SELECT;
SELECT setval('audit_entries_id_seq', 27);
SELECT setval('imports_number_seq', 6);
SELECT setval('releases_number_seq', 14);
