import { Button, Code } from '@mantine/core';
import { IconBraces } from '@tabler/icons-react';
import { lazy, type ReactNode } from 'react';
import { useCan } from '../../../app/shell/me';
import { slotsIn } from '../../../design/studio/slots';
import { count } from '../../../ui/words';
import type { BlockOf, BlockType, EditorProps } from '../block-type';
import { Note } from '../Note';

type Block = BlockOf<'template'>;

const CodeEditor = lazy(async () => ({ default: (await import('../../code/CodeEditor')).CodeEditor }));

export const template: BlockType<Block> = {
  name: 'Template',
  icon: IconBraces,
  position: 50,
  role: 'designer',
  summary({ source }) {
    const slots = slotsIn(source);
    const [first] = slots;
    if (first === undefined) return source;
    const beginsWithSlot = source.slice(0, first.offset).trim() === '';
    return beginsWithSlot
      ? `Not imported: ${first.original}`
      : `(${count(slots.length, 'part')} not imported) ${source}`;
  },
  text: ({ source }) => source,
  Add: ({ button, onAdd }) => (
    <Button {...button} aria-label="Add a template" onClick={() => onAdd({ type: 'template', source: '' })}>
      Template
    </Button>
  ),
  Editor,
};

function Editor({ block, label, problem, onChange }: EditorProps<Block>): ReactNode {
  const change = (source: string): void => onChange({ ...block, source });
  return useCan('designer') ? (
    <CodeEditor kind="block" value={block.source} onChange={change} label={label} problem={problem} />
  ) : (
    <>
      <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
        {block.source}
      </Code>
      <Note>Only a designer can change a template block.</Note>
    </>
  );
}
