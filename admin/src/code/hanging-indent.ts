import type { Range } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

const DEEPEST = 24;

/** A wrapped line goes on under its own indentation, so that the nesting stays readable in a narrow pane. */
export const hangingIndent = EditorView.decorations.compute(['doc'], ({ doc }) => {
  const lines: Range<Decoration>[] = [];
  let from = 0;
  for (const text of doc.iterLines()) {
    const hang = Math.min(DEEPEST, text.search(/[^ ]|$/) + 2);
    const style = `padding-left: calc(${hang}ch + 8px); text-indent: -${hang}ch`;
    lines.push(Decoration.line({ attributes: { style } }).range(from));
    from += text.length + 1;
  }
  return Decoration.set(lines);
});
