import { Button } from '@mantine/core';
import { IconAlignLeft } from '@tabler/icons-react';
import { plainText } from '../../rich-text/markup';
import { RichText } from '../../rich-text/RichText';
import type { BlockOf, BlockType } from '../block-type';

const LINE_END = /<\/(?:p|h\d|li|tr|blockquote|div|pre|figcaption|dt|dd)>|<br\s*\/?>/gi;

export const html: BlockType<BlockOf<'html'>> = {
  name: 'Text',
  icon: IconAlignLeft,
  position: 10,
  isRichText: true,
  summary: ({ html }) => plainText(html.slice(0, 2_000)),
  text(block, asHtml) {
    const lines = block.html.replace(LINE_END, '$&\n');
    return (asHtml ? lines : wordsOf(lines)).replace(/\s*\n\s*/g, '\n').trim();
  },
  Add: ({ button, onAdd }) => (
    <Button {...button} aria-label="Add text" onClick={() => onAdd({ type: 'html', html: '' })}>
      Text
    </Button>
  ),
  Editor: ({ block, label, readOnly, isNew, onChange }) => (
    <RichText
      html={block.html}
      onChange={(html) => onChange({ ...block, html })}
      label={label}
      readOnly={readOnly}
      autoFocus={isNew}
    />
  ),
};

/** A template's content is inert: it runs no script and loads nothing. */
function wordsOf(html: string): string {
  const template = document.createElement('template');
  template.innerHTML = html.replace(/<\/t[dh]>/gi, '$& ');
  for (const image of template.content.querySelectorAll('img')) image.replaceWith(`[Image: ${image.alt}]`);
  return template.content.textContent;
}
