import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Position } from '../../editors/code/CodeEditor';
import { positionAt } from '../../editors/code/positions';
import { PanelSection } from './PanelSection';
import { slotsIn } from './slots';
import classes from './studio.module.css';

const MOST_LISTED = 12;

/** What an import left for the designer to do. Shows nothing once no slot is left. */
export function SlotList({ source, onJump }: { source: string; onJump: (to: Position) => void }): ReactNode {
  const slots = slotsIn(source);
  if (slots.length === 0) return null;
  return (
    <PanelSection title="Not imported">
      <Text size="xs" c="dimmed">
        Visitors do not see these comments. Replace or delete each one.
      </Text>
      <ul className={classes.entries}>
        {slots.slice(0, MOST_LISTED).map(({ offset, original }) => (
          <li key={offset}>
            <button
              type="button"
              className={classes.entry}
              title={original}
              onClick={() => onJump(positionAt(source, offset))}
            >
              <Text span inherit truncate display="block">
                {original}
              </Text>
            </button>
          </li>
        ))}
      </ul>
      {slots.length > MOST_LISTED && (
        <Text size="xs" c="dimmed">
          And {(slots.length - MOST_LISTED).toLocaleString('en')} more.
        </Text>
      )}
    </PanelSection>
  );
}
