import { Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { QuietButton } from '../../ui/QuietButton';
import { count } from '../../ui/words';
import { AddBlock } from './AddBlock';
import type { Block } from './block-type';
import { endOf, type Place, useBoard } from './board';
import { PlaceSection } from './PlaceSection';

export interface Placeholder extends Place {
  readonly live: boolean;
  readonly inherits: boolean;
  /** What the preview shows there. Undefined until it has loaded. */
  readonly shows: 'default' | 'no-default' | 'no-place' | undefined;
  /** The preview has a page's content there. */
  readonly isFilled?: boolean;
}

interface PlaceholderSectionProps {
  placeholder: Placeholder;
  /** Undefined while the page leaves it to its default. */
  entries: readonly Block[] | undefined;
  isOpen: boolean;
}

export function PlaceholderSection({ placeholder, entries, isOpen }: PlaceholderSectionProps): ReactNode {
  const board = useBoard();
  const { id, live, shows } = placeholder;
  const showsDefault = entries === undefined && shows === 'default';

  const isInherited = entries === undefined && placeholder.inherits && placeholder.isFilled === true;

  let state = isInherited ? 'Inherited' : showsDefault ? 'Default showing' : 'Empty';
  if (entries !== undefined) state = entries.length === 0 ? 'Left blank' : count(entries.length, 'block');
  const notes = [
    showsDefault && 'The layout’s default is showing. Any block you add replaces it.',
    isInherited &&
      'This comes from the nearest live page above that fills it. Any block you add replaces it.',
    entries?.length === 0 && 'Nothing is shown here, not even the layout’s default.',
    shows === 'no-place' &&
      'The preview has no place for this: it stands in the head, or is shown only at times, such as once it is filled.',
    !live && 'Only the layout’s unpublished draft has this placeholder.',
  ];
  const toggleDefault = (): void => {
    if (entries !== undefined && entries.length > 0) board.remove(entries);
    else board.save(board.blocks.set(id, entries === undefined ? [] : null));
  };

  return (
    <PlaceSection place={placeholder} entries={entries ?? []} state={state} isOpen={isOpen}>
      {isOpen && (
        <Stack gap={8} align="flex-start" pt={4} pb={8}>
          {notes
            .filter((note) => note !== false)
            .map((note) => (
              <Text key={note} size="xs" c="dimmed">
                {note}
              </Text>
            ))}
          {!board.readOnly && <AddBlock spot={endOf(board, id)} />}
          {!board.readOnly && (entries !== undefined || isInherited || shows !== 'no-default') && (
            <QuietButton onClick={toggleDefault}>
              {entries === undefined
                ? 'Show nothing here'
                : entries.length === 0
                  ? 'Go back to the default'
                  : 'Remove all blocks here'}
            </QuietButton>
          )}
        </Stack>
      )}
    </PlaceSection>
  );
}
