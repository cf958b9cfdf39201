import { type Extensions, Node } from '@tiptap/core';
import type { Node as EditorNode } from '@tiptap/pm/model';
import { Plugin } from '@tiptap/pm/state';
import type { NodeView } from '@tiptap/pm/view';
import { createContext } from 'react';
import { queryClient } from '../../app/api/queries';
import { BASE_PATH } from '../../app/shell/site';
import { isLibraryAddress, libraryQuery, onAdminHost } from '../../content/media/media-api';

/** The path of the page that is being edited, from which relative addresses start. */
export const PagePathContext = createContext('/');

const ELSEWHERE = /^\s*(?:[a-z][a-z\d+.-]*:|[/\\]{2}|$)/i;

/** Tiptap draws once before it has plugins, and again once it has dropped its node views, so this is given as both. */
export function showingImages(extensions: Extensions, pagePath: string): Extensions {
  const image = (node: EditorNode): NodeView => imageView(node, pagePath);
  const views = {
    addNodeView: () => (props: { node: EditorNode }) => image(props.node),
    addProseMirrorPlugins: () => [new Plugin({ props: { nodeViews: { image } } })],
  };
  return extensions.map((one) => (one instanceof Node && one.name === 'image' ? one.extend(views) : one));
}

/** An image is stored with its address on the site, which the admin's host may not serve, or not yet. */
function imageView({ attrs }: EditorNode, pagePath: string): NodeView {
  const image = document.createElement('img');
  const source = String(attrs.src ?? '');
  image.alt = String(attrs.alt ?? '');
  if (ELSEWHERE.test(source)) image.src = source;
  else {
    const { pathname, search } = new URL(source, location.origin + BASE_PATH + pagePath);
    const showAsWritten = (): void => void (image.src = pathname + search);
    queryClient.query(libraryQuery).then((library) => {
      if (isLibraryAddress(source)) image.src = onAdminHost(source, library);
      else {
        // It may be no file of the site, but one that a host application serves.
        image.addEventListener('error', showAsWritten, { once: true });
        image.src = library.filesPath + pathname.slice(BASE_PATH.length + 1);
      }
    }, showAsWritten);
  }
  return { dom: image };
}
