import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { MergeView } from '@codemirror/merge';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import { STYLE_NONCE } from '../../ui/nonce';
import classes from './conflict.module.css';

interface MergeEditorProps {
  label: string;
  theirs: string;
  /** Read when the editor opens. After that the editor is its only writer. */
  result: string;
  onChange: (result: string) => void;
}

function basics(label: string): Extension {
  return [
    EditorView.cspNonce.of(STYLE_NONCE),
    EditorView.contentAttributes.of({ 'aria-label': label }),
    EditorView.lineWrapping,
    lineNumbers(),
  ];
}

/** Their text beside an editable result, with an arrow to take over each of their changes. */
export function MergeEditor({ label, theirs, result, onChange }: MergeEditorProps): ReactNode {
  const parent = useRef<HTMLDivElement>(null);
  const currentResult = useEffectEvent(() => result);
  const tell = useEffectEvent(onChange);
  useEffect(() => {
    const view = new MergeView({
      parent: parent.current ?? undefined,
      a: { doc: theirs, extensions: [basics(`${label}, theirs`), EditorState.readOnly.of(true)] },
      b: {
        doc: currentResult(),
        extensions: [
          basics(`${label}, merged`),
          history(),
          keymap.of([...defaultKeymap, ...historyKeymap]),
          EditorView.updateListener.of(({ docChanged, state }) => {
            if (docChanged) tell(state.doc.toString());
          }),
        ],
      },
      revertControls: 'a-to-b',
      renderRevertControl: () =>
        Object.assign(document.createElement('button'), {
          textContent: '→',
          title: 'Use their version of this part',
          ariaLabel: 'Use their version of this part',
          // The merge view listens only for the mouse going down.
          onclick(this: HTMLElement, { detail }: MouseEvent) {
            if (detail === 0) this.dispatchEvent(new MouseEvent('mousedown', { bubbles: true }));
          },
        }),
      collapseUnchanged: { margin: 3, minSize: 6 },
    });
    return () => view.destroy();
  }, [label, theirs]);
  return <div ref={parent} className={classes.merge} />;
}
