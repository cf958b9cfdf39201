import { Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Pill } from '../../ui/Pill';
import { ShowMore } from '../../ui/ShowMore';
import type { List } from '../../ui/use-list';
import { When } from '../../ui/When';
import type { Revision } from './revisions';
import classes from './history.module.css';

interface RevisionListProps {
  list: List<Revision>;
  chosen: number;
  isAutosaved: boolean;
  onChoose: (number: number) => void;
}

export function RevisionList({ list, chosen, isAutosaved, onChoose }: RevisionListProps): ReactNode {
  return (
    <div className={classes.revisions} role="group" aria-label="Revisions">
      {list.data?.map(({ number, draft, published, publishedAt, createdBy, createdAt, note }) => (
        <button key={number} type="button" aria-pressed={number === chosen} onClick={() => onChoose(number)}>
          <Group component="span" gap={6}>
            <Text span size="sm" fw={600} mr="auto">
              Revision {number}
            </Text>
            {published && <Pill tone="good">Live</Pill>}
            {!published && publishedAt !== null && <Pill tone="plain">Was live</Pill>}
            {draft && !published && <Pill tone="warning">Draft</Pill>}
          </Group>
          <Text span size="xs" c="dimmed">
            {createdBy}, <When time={createdAt} />
          </Text>
          {note !== '' && (
            <Text span size="xs">
              {note}
            </Text>
          )}
        </button>
      ))}
      <ShowMore list={list} />
      {isAutosaved && (
        <Text size="xs" c="dimmed" p={10}>
          Of the saves made while someone works, one is kept about every five minutes.
        </Text>
      )}
    </div>
  );
}
