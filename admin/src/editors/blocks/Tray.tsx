import { Button, Group, Menu, Text, Title } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { endOf, type Place, useBoard } from './board';
import { PlaceSection } from './PlaceSection';
import classes from './blocks.module.css';

export interface FormerPlace extends Place {
  readonly layout: string;
}

/** Content whose placeholder has gone. */
export function Tray({
  places,
  selected,
}: {
  places: readonly FormerPlace[];
  selected: string | undefined;
}): ReactNode {
  const board = useBoard();
  if (places.length === 0) return null;
  return (
    <section aria-label="Unplaced content" className={classes.tray}>
      <Title order={2} size="sm" px="sm" pt="sm">
        Unplaced content
      </Title>
      <Text size="xs" c="dimmed" px="sm" pb="xs">
        The layout has no placeholder for this. It is kept, but visitors do not see it.
      </Text>
      {places.map((place) => (
        <PlaceSection
          key={place.id}
          place={place}
          entries={board.blocks.entriesIn(place.id)}
          state={`from ${place.layout}`}
          isOpen={place.id === selected}
          actions={!board.readOnly && <Actions place={place} />}
        />
      ))}
    </section>
  );
}

function Actions({ place }: { place: Place }): ReactNode {
  const board = useBoard();
  const entries = board.blocks.entriesIn(place.id);
  return (
    <Group gap={4} pr="sm" wrap="nowrap" flex="none">
      <Menu>
        <Menu.Target>
          <Button
            variant="default"
            size="compact-sm"
            fz="xs"
            rightSection={<IconChevronDown size={14} />}
            disabled={board.placeholders.length === 0}
          >
            Place in
          </Button>
        </Menu.Target>
        <Menu.Dropdown className={classes.menu}>
          {board.placeholders.map(({ id, name }) => (
            <Menu.Item key={id} onClick={() => board.move(entries, endOf(board, id))}>
              {name}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      <Button variant="default" size="compact-sm" fz="xs" onClick={() => board.remove(entries)}>
        Discard
      </Button>
    </Group>
  );
}
