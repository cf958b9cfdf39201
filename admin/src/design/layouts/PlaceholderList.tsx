import { Text, TextInput } from '@mantine/core';
import { IconBlockquote, IconPencil } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import type { Position } from '../../editors/code/CodeEditor';
import { IconButton } from '../studio/PanelSection';
import { bodyOf, type Outline, positionOf, type Tag } from './outline';
import studio from '../studio/studio.module.css';

const MOST_LISTED = 20;

interface PlaceholderListProps {
  outline: Outline;
  onJump: (position: Position) => void;
  onEdit: (what: 'rename' | 'default', name: string) => void;
}

/** The named placeholders. A long list is cut short, and can be searched. */
export function PlaceholderList({ outline, onJump, onEdit }: PlaceholderListProps): ReactNode {
  const [search, setSearch] = useState('');
  const named = outline.tags.filter(
    (tag): tag is Tag & { name: string } => tag.helper === 'placeholder' && tag.name !== null,
  );
  if (named.length === 0)
    return (
      <Text size="xs" c="dimmed">
        None with a name yet.
      </Text>
    );
  const isLong = named.length > MOST_LISTED;
  const found = named.filter(
    ({ name }) => !isLong || name.toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <>
      {isLong && (
        <TextInput
          type="search"
          size="xs"
          aria-label="Find a placeholder"
          placeholder={`Search all ${named.length.toLocaleString('en')}`}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <ul className={studio.entries}>
        {found.slice(0, MOST_LISTED).map((tag) => (
          <li key={tag.name}>
            <button type="button" className={studio.entry} onClick={() => onJump(positionOf(outline, tag))}>
              {tag.name} {bodyOf(outline, tag).trim() !== '' && <small>has a default</small>}
            </button>
            <IconButton
              label={`Rename ${tag.name}`}
              icon={IconPencil}
              onClick={() => onEdit('rename', tag.name)}
            />
            <IconButton
              label={`Default content of ${tag.name}`}
              icon={IconBlockquote}
              onClick={() => onEdit('default', tag.name)}
            />
          </li>
        ))}
      </ul>
    </>
  );
}
