-- Version 0.1.0 made its tables where default privileges could open them to other roles. Those defaults may have been
-- changed since, so such a grant cannot be told from one made on purpose, and all are taken back.
DO $$
DECLARE
    statement TEXT;
BEGIN
    FOR statement IN
        WITH tables AS (
            SELECT to_regclass(name)::oid FROM unnest(ARRAY[
                '_prisma_migrations', 'access_links', 'api_tokens', 'asset_revisions', 'assets',
                'audit_entries', 'changes', 'component_revisions', 'component_uses', 'components',
                'file_contents', 'form_mails', 'form_submissions', 'forms', 'impact_pages', 'impact_runs',
                'imported_items', 'imports', 'installation', 'layout_revision_contents',
                'layout_revision_placeholders', 'layout_revisions', 'layouts', 'media', 'media_blobs',
                'media_chunks', 'media_folders', 'media_variants', 'menus', 'page_contents', 'page_revisions',
                'pages', 'placeholders', 'pushed_items', 'redirects', 'release_items', 'release_values',
                'releases', 'search_entries', 'sign_ins', 'site_files', 'site_hosts', 'site_locales',
                'site_roles', 'sites', 'strings', 'throttles', 'users', 'visitor_sessions',
                'webhook_deliveries', 'webhooks'
            ]) AS name
        )
        SELECT DISTINCT format('REVOKE ALL ON %s FROM %s CASCADE', oid::regclass,
            CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END)
        FROM pg_class, aclexplode(relacl)
        WHERE grantee <> relowner AND (oid IN (TABLE tables) OR relkind = 'S' AND oid IN (
            SELECT objid FROM pg_depend
            WHERE classid = 'pg_class'::regclass AND refclassid = classid AND refobjid IN (TABLE tables)))
    LOOP
        EXECUTE statement;
    END LOOP;
END
$$;
