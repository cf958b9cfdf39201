import { Menu, NativeSelect } from '@mantine/core';
import {
  type Icon,
  IconBlockquote,
  IconBold,
  IconDots,
  IconItalic,
  IconLink,
  IconList,
  IconListNumbers,
  IconTable,
} from '@tabler/icons-react';
import { type ChainedCommands, type Editor, useEditorState } from '@tiptap/react';
import { type ReactNode, useState } from 'react';
import { LibraryButton } from './LibraryButton';
import { LinkForm } from './LinkForm';
import { ToolButton } from './ToolButton';
import classes from './RichText.module.css';

type Command = (chain: ChainedCommands) => ChainedCommands;

const STYLES: readonly [string, string, object, Command][] = [
  ['Paragraph', 'paragraph', {}, (chain) => chain.setParagraph()],
  ...([1, 2, 3, 4, 5, 6] as const).map((level): [string, string, object, Command] => [
    `Heading ${level}`,
    'heading',
    { level },
    (chain) => chain.setHeading({ level }),
  ]),
  ['Code block', 'codeBlock', {}, (chain) => chain.setCodeBlock()],
];
const TOGGLES: readonly [string, string, Icon, Command][] = [
  ['Bold', 'bold', IconBold, (chain) => chain.toggleBold()],
  ['Italic', 'italic', IconItalic, (chain) => chain.toggleItalic()],
  ['Bulleted list', 'bulletList', IconList, (chain) => chain.toggleBulletList()],
  ['Numbered list', 'orderedList', IconListNumbers, (chain) => chain.toggleOrderedList()],
  ['Quote', 'blockquote', IconBlockquote, (chain) => chain.toggleBlockquote()],
];
const NEW_TABLE: Record<string, Command> = { 'Insert a table': (chain) => chain.insertTable() };
const TABLE: Record<string, Command> = {
  'Add a row above': (chain) => chain.addRowBefore(),
  'Add a row below': (chain) => chain.addRowAfter(),
  'Add a column before': (chain) => chain.addColumnBefore(),
  'Add a column after': (chain) => chain.addColumnAfter(),
  'Turn the heading row on or off': (chain) => chain.toggleHeaderRow(),
  'Merge or split cells': (chain) => chain.mergeOrSplit(),
  'Delete the row': (chain) => chain.deleteRow(),
  'Delete the column': (chain) => chain.deleteColumn(),
  'Delete the table': (chain) => chain.deleteTable(),
};
const MORE: Record<string, Command> = {
  'Inline code': (chain) => chain.toggleCode(),
  Strikethrough: (chain) => chain.toggleStrike(),
  'Dividing line': (chain) => chain.setHorizontalRule(),
  'Clear formatting': (chain) => chain.unsetAllMarks(),
  Undo: (chain) => chain.undo(),
  Redo: (chain) => chain.redo(),
};

interface ToolbarProps {
  editor: Editor;
  readOnly: boolean;
  children: ReactNode;
}

export function Toolbar({ editor, readOnly, children }: ToolbarProps): ReactNode {
  const [isLinking, setLinking] = useState(false);
  const { style, active } = useEditorState({
    editor,
    selector: () => ({
      style: STYLES.find(([, name, attributes]) => editor.isActive(name, attributes))?.[0] ?? 'Paragraph',
      active: [...TOGGLES.map(([, name]) => name), 'link', 'table'].filter((name) => editor.isActive(name)),
    }),
  });
  const run = (command?: Command): void => {
    editor.view.focus();
    command?.(editor.chain()).run();
  };
  const menu = (label: string, icon: Icon, commands: Record<string, Command>): ReactNode => (
    <Menu returnFocus={false}>
      <Menu.Target>
        <ToolButton label={label} icon={icon} />
      </Menu.Target>
      <Menu.Dropdown>
        {Object.entries(commands).map(([name, command]) => (
          <Menu.Item key={name} onClick={() => run(command)}>
            {name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );

  return (
    <div className={classes.toolbar} role="group" aria-label="Formatting">
      {!readOnly && (
        <>
          <NativeSelect
            aria-label="Text style"
            size="xs"
            variant="unstyled"
            classNames={{ input: classes.style }}
            data={STYLES.map(([name]) => name)}
            value={style}
            onChange={({ target }) => run(STYLES.find(([name]) => name === target.value)?.[3])}
          />
          {TOGGLES.map(([label, name, icon, command]) => (
            <ToolButton
              key={name}
              label={label}
              icon={icon}
              active={active.includes(name)}
              onClick={() => run(command)}
            />
          ))}
          <ToolButton
            label="Link"
            icon={IconLink}
            active={active.includes('link')}
            onClick={() => setLinking(!isLinking)}
          />
          <LibraryButton editor={editor} />
          {menu('Table', IconTable, active.includes('table') ? TABLE : NEW_TABLE)}
          {menu('More formatting', IconDots, MORE)}
        </>
      )}
      <span className={classes.gap} />
      {children}
      {isLinking && <LinkForm editor={editor} onClose={() => setLinking(false)} />}
    </div>
  );
}
