import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { UNFINISHED, useHasUnfinishedField } from '../../ui/unfinished-fields';
import type { DraftView } from './draft-session';
import type { Fields } from './merge';

const WORDS = {
  saved: ['dimmed', 'Draft saved'],
  unfinished: ['var(--warning)', UNFINISHED],
  unsaved: ['dimmed', 'Saving…'],
  waiting: ['var(--warning)', 'Not saved yet: kept in this browser'],
  refused: ['var(--bad)', 'Not saved: there is an error'],
  conflict: ['var(--bad)', 'Not saved: there is a conflict'],
} as const;

export function SaveState({ state }: Pick<DraftView<unknown, Fields>, 'state'>): ReactNode {
  const isUnfinished = useHasUnfinishedField() && state === 'saved';
  const [colour, words] = WORDS[isUnfinished ? 'unfinished' : state];
  return (
    <Text role="status" size="xs" c={colour} style={{ whiteSpace: 'nowrap' }}>
      {words}
    </Text>
  );
}
