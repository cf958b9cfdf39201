import { type RefObject, useEffect } from 'react';
import type { Words } from '../preview/frame-messages';

/** What to go to in a placeholder that opens: a block's row, or words that were clicked in the preview. */
export type Aim = { readonly rowId: string } | Words;

const collapse = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** Goes to the aim, once the editors in the section have loaded. */
export function useAim(section: RefObject<HTMLElement | null>, aim: Aim | undefined): void {
  useEffect(() => {
    const root = section.current;
    if (root === null || aim === undefined) return;
    let frame = requestAnimationFrame(function attempt() {
      if (root.querySelector('[aria-busy="true"]') !== null) frame = requestAnimationFrame(attempt);
      else if ('rowId' in aim) document.getElementById(aim.rowId)?.scrollIntoView({ block: 'start' });
      else findWords(root, aim);
    });
    return () => cancelAnimationFrame(frame);
  }, [section, aim]);
}

/** The render does not say which block made what, so the editors are searched for the same words. */
function findWords(root: HTMLElement, { text, offset, occurrence }: Words): void {
  const all = editableTexts(root);
  const same = all.filter((node) => collapse(wordsOf(node)) === text);
  const found = same[occurrence] ?? same[0] ?? all.find((node) => collapse(wordsOf(node)).includes(text));
  if (found === undefined) return;
  const holder = found instanceof Text ? found.parentElement : found;
  (holder?.closest<HTMLElement>('[contenteditable="true"]') ?? holder)?.focus({ preventScroll: true });
  const caret = Math.max(0, wordsOf(found).indexOf(text)) + offset;
  if (found instanceof Text) getSelection()?.collapse(found, Math.min(caret, found.length));
  else if (found.selectionStart !== null) found.setSelectionRange(caret, caret);
  holder?.scrollIntoView({ block: 'center' });
}

type Editable = Text | HTMLInputElement | HTMLTextAreaElement;

function editableTexts(root: HTMLElement): Editable[] {
  const walker = document.createTreeWalker(root);
  const found: Editable[] = [];
  for (let node = walker.nextNode(); node !== null; node = walker.nextNode()) {
    if (node instanceof HTMLInputElement || node instanceof HTMLTextAreaElement) found.push(node);
    else if (node instanceof Text && node.parentElement?.closest('[contenteditable]')) found.push(node);
  }
  return found;
}

/** An empty field shows what is used in its place, such as the library's alt text. */
function wordsOf(node: Editable): string {
  return node instanceof Text ? node.data : node.value || node.placeholder;
}
