import { IconPhoto } from '@tabler/icons-react';
import type { Editor } from '@tiptap/react';
import { type ReactNode, useState } from 'react';
import type { Media } from '../../content/media/media-api';
import { MediaPicker } from '../../content/media/MediaPicker';
import { ToolButton } from './ToolButton';

/** Selected text becomes a link to the file. Otherwise an image goes in as itself, and any other file as a link. */
export function LibraryButton({ editor }: { editor: Editor }): ReactNode {
  const [purpose, setPurpose] = useState<'link' | 'insert'>();
  const open = (): void => {
    const { from, to } = editor.state.selection;
    setPurpose(editor.state.doc.textBetween(from, to) === '' ? 'insert' : 'link');
  };
  const insert = ({ permalink: href, name, width }: Media): void => {
    const chain = editor.chain().focus();
    if (purpose === 'link') chain.setLink({ href });
    else if (width !== null) chain.insertContent({ type: 'image', attrs: { src: href } });
    else chain.insertContent({ type: 'text', text: name, marks: [{ type: 'link', attrs: { href } }] });
    chain.run();
  };
  return (
    <>
      <ToolButton label="Image or file" icon={IconPhoto} onClick={open} />
      {purpose !== undefined && (
        <MediaPicker
          title={purpose === 'link' ? 'Link the text to a file' : 'Insert an image, or a link to a file'}
          onPick={insert}
          onClose={() => setPurpose(undefined)}
        />
      )}
    </>
  );
}
