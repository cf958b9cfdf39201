import { type Editor, EditorContent, useEditor } from '@tiptap/react';
import { type ReactNode, use, useLayoutEffect, useRef, useState } from 'react';
import { STYLE_NONCE } from '../../ui/nonce';
import { EXTENSIONS } from './extensions';
import { PagePathContext, showingImages } from './image-view';
import { cleanPaste } from './paste';
import { readHtml } from './read-html';
import type { RichTextProps } from './RichText';
import { Toolbar } from './Toolbar';
import { writeHtml } from './write-html';
import classes from './RichText.module.css';

export function VisualEditor(props: RichTextProps & { tools: ReactNode }): ReactNode {
  const { html, onChange, label, readOnly = false, autoFocus = false, tools } = props;
  const [opened] = useState(() => {
    const doc = readHtml(html);
    return { html, rewritten: writeHtml(doc), content: doc.toJSON() as object };
  });
  /** The HTML that the editor's document stands for. */
  const shown = useRef(html);

  const pagePath = use(PagePathContext);
  const [extensions] = useState(() => showingImages(EXTENSIONS, pagePath));

  const editor = useEditor({
    extensions,
    content: opened.content,
    editable: !readOnly,
    autofocus: autoFocus && 'end',
    injectNonce: STYLE_NONCE,
    editorProps: {
      attributes: {
        role: 'textbox',
        'aria-multiline': 'true',
        'aria-label': label,
        class: classes.text ?? '',
      },
      transformPastedHTML: cleanPaste,
    },
    onUpdate({ editor: { state } }) {
      const written = writeHtml(state.doc);
      // Undoing every edit gives back the very HTML that was opened.
      shown.current = written === opened.rewritten ? opened.html : written;
      onChange(shown.current);
    },
  });

  // Before the browser handles another key, which would otherwise be overwritten.
  useLayoutEffect(() => {
    if (html === shown.current || editor.isDestroyed) return;
    shown.current = html;
    takeIn(editor, html);
  }, [editor, html]);

  return (
    <>
      <Toolbar editor={editor} readOnly={readOnly}>
        {tools}
      </Toolbar>
      <EditorContent editor={editor} />
    </>
  );
}

/** Replaces only what differs, so that the caret stays where it is. */
function takeIn({ state, view, schema }: Editor, html: string): void {
  if (html === writeHtml(state.doc)) return;
  const next = readHtml(html, schema);
  const start = state.doc.content.findDiffStart(next.content);
  const end = state.doc.content.findDiffEnd(next.content);
  if (start === null || end === null) return;
  const overlap = Math.max(0, start - Math.min(end.a, end.b));
  let change = state.tr.replace(start, end.a + overlap, next.slice(start, end.b + overlap));
  if (!change.doc.eq(next)) change = state.tr.replaceWith(0, state.doc.content.size, next.content);
  view.dispatch(
    change.setMeta('preventUpdate', true).setMeta('preventAutolink', true).setMeta('addToHistory', false),
  );
}
