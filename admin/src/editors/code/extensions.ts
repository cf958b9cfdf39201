import { acceptCompletion, autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { htmlCompletionSource } from '@codemirror/lang-html';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { lintGutter, lintKeymap } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import type { Extension } from '@codemirror/state';
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
  tooltips,
} from '@codemirror/view';
import { STYLE_NONCE } from '../../ui/nonce';
import { completeTag, type Words } from './completion';
import { hangingIndent } from './hanging-indent';
import { type AssetKind, assetLanguage, templateLanguage } from './language';

/** Tab is left to move the focus, unless a completion is on offer. Without an `asset`, the source is a template. */
export function editorExtensions(currentWords: () => Words | undefined, asset?: AssetKind): Extension {
  const complete: CompletionSource = (context) => {
    const words = currentWords();
    return (words && completeTag(context, words)) ?? htmlCompletionSource(context);
  };
  return [
    EditorView.cspNonce.of(STYLE_NONCE),
    EditorView.lineWrapping,
    hangingIndent,
    // Escape closes the completions, and must not close a dialog around the editor as well.
    EditorView.contentAttributes.of({ 'data-mantine-stop-propagation': 'true' }),
    // A dialog cuts off whatever reaches beyond it.
    tooltips({
      tooltipSpace: ({ dom }) =>
        (dom.closest('.mantine-Modal-body') ?? document.body).getBoundingClientRect(),
    }),
    lintGutter(),
    lineNumbers(),
    highlightActiveLine(),
    highlightActiveLineGutter(),
    history(),
    indentOnInput(),
    search({ top: true }),
    asset === undefined ? templateLanguage() : [assetLanguage(asset), bracketMatching()],
    autocompletion({
      override: asset === undefined ? [complete] : undefined,
      icons: false,
      interactionDelay: 0,
    }),
    keymap.of([
      { key: 'Tab', run: acceptCompletion },
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      ...lintKeymap,
    ]),
  ];
}
