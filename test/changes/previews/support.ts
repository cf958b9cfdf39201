import { BYTES } from '../../content/media/support.js';

/** A new link, with the `address` that a visit needs. `caller` is a client or a signed-in browser. */
export async function makeLink(caller, site, body) {
  const link = await caller.ok('post', onSite('/api/previews', caller, site), body);
  const { pathname, search } = new URL(link.url);
  return { ...link, address: pathname + search };
}

/** A client names its site by itself. */
export const onSite = (path, caller, site) => (caller.key !== site.key ? `${path}?site=${site.key}` : path);

export async function addFile(site, path, content, { published = true } = {}) {
  const file = await site.ok(
    'post',
    `/api/files?path=${encodeURIComponent(path)}`,
    Buffer.from(content),
    BYTES,
  );
  return published ? file : site.ok('patch', `/api/files/${file.id}`, { published });
}

/** The folder of a link's files, as the first of their addresses in a text has it. */
export const folderIn = (text) => /[\w/]*\/_masterpage\/preview\/[^/]+\//.exec(text)[0];
