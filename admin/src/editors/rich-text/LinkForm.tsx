import { Button, Group, TextInput } from '@mantine/core';
import type { Editor } from '@tiptap/react';
import { type ReactNode, useState } from 'react';
import { completeLink, isSafeLink } from './addresses';

/** Sets the address of the link at the selection. With nothing selected, the address becomes the link's text. */
export function LinkForm({ editor, onClose }: { editor: Editor; onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState(String(editor.getAttributes('link').href ?? ''));
  const isLink = editor.isActive('link');
  const isValid = isSafeLink(completeLink(typed));

  const close = (): void => {
    editor.view.focus();
    onClose();
  };
  const apply = (address: string): void => {
    const href = completeLink(address);
    if (!isSafeLink(href)) return;
    const chain = editor.chain().extendMarkRange('link');
    if (href === '') chain.unsetLink();
    else if (isLink || !editor.state.selection.empty) chain.setLink({ href });
    else
      chain.insertContent({ type: 'text', text: address.trim(), marks: [{ type: 'link', attrs: { href } }] });
    chain.run();
    close();
  };

  return (
    <Group gap={6} p={4} w="100%" wrap="nowrap" align="flex-start">
      <TextInput
        aria-label="Link address"
        placeholder="/about or https://example.com"
        size="xs"
        flex={1}
        autoFocus
        value={typed}
        error={!isValid && 'Use a path, or an https, mailto, tel or sms address.'}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={(event) => {
          if (event.key === 'Escape') close();
          if (event.key !== 'Enter') return;
          event.preventDefault();
          apply(typed);
        }}
      />
      <Button size="xs" onClick={() => apply(typed)}>
        Apply
      </Button>
      {isLink && (
        <Button size="xs" variant="default" onClick={() => apply('')}>
          Unlink
        </Button>
      )}
    </Group>
  );
}
