import type { Node as EditorNode } from '@tiptap/pm/model';
import type { NodeView } from '@tiptap/pm/view';
import { queryClient } from '../api/queries';
import { isLibraryAddress, libraryQuery, onAdminHost } from '../media/media-api';

/** An image of the library is stored with its address on the site, which the admin's host may not serve. */
export function imageView({ attrs }: EditorNode): NodeView {
  const image = document.createElement('img');
  const source = String(attrs.src ?? '');
  image.alt = String(attrs.alt ?? '');
  if (!isLibraryAddress(source)) image.src = source;
  else {
    queryClient.query(libraryQuery).then(
      (library) => (image.src = onAdminHost(source, library)),
      () => (image.src = source),
    );
  }
  return { dom: image };
}
