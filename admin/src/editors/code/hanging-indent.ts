import type { Range } from '@codemirror/state';
import { Decoration, EditorView } from '@codemirror/view';

const DEEPEST = 24;
/** By the width of the hang. A stylesheet can have tens of thousands of lines, which share these. */
const HANGS = Array.from({ length: DEEPEST + 1 }, (_, hang) =>
  Decoration.line({ attributes: { style: `padding-left: calc(${hang}ch + 8px); text-indent: -${hang}ch` } }),
);

/** A wrapped line goes on under its own indentation, so that the nesting stays readable in a narrow pane. */
export const hangingIndent = EditorView.decorations.compute(['doc'], ({ doc }) => {
  const lines: Range<Decoration>[] = [];
  let from = 0;
  for (const text of doc.iterLines()) {
    const hang = HANGS[Math.min(DEEPEST, text.search(/[^ ]|$/) + 2)];
    if (hang !== undefined) lines.push(hang.range(from));
    from += text.length + 1;
  }
  return Decoration.set(lines);
});
