import { DraftButton } from './DraftButton';
import { Button, Group, Stack, Text } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { UNFINISHED, useHasUnfinishedField } from './unfinished-fields';
import classes from './ui.module.css';

interface SaveBarProps {
  hasChanges: boolean;
  isSaving: boolean;
  /** Something on screen must be put right first. */
  disabled?: boolean;
  /** Inside a form the button submits that instead, so that the browser checks its fields. */
  onSave: () => void;
  /** What is edited is a draft, and a save leaves it one. */
  isDraft?: boolean;
  onSaveDraft?: (() => void) | undefined;
  /** The two ways out, when someone else has saved meanwhile. */
  conflict?: { overwrite: () => void; takeTheirs: () => void } | undefined;
  /** The refusal is shown at its field, which may be scrolled out of sight. */
  isFaultMarked?: boolean;
  /** Any other reason why the last save was refused. */
  children?: ReactNode;
}

/** The foot of a screen whose changes are live once saved, and so are saved only when asked. It stays in view. */
export function SaveBar(props: SaveBarProps): ReactNode {
  const { hasChanges, isSaving, disabled = false, onSave, conflict, isFaultMarked = false, children } = props;
  const isUnfinished = useHasUnfinishedField();
  const canSave = hasChanges && !disabled && !isUnfinished;
  const state = hasChanges ? 'Unsaved changes' : 'Saved';
  useHotkeys([['mod+S', () => canSave && !isSaving && onSave()]], []);
  return (
    <Stack gap="xs" className={classes.saveBar}>
      {conflict === undefined ? (
        <>
          {isFaultMarked ? (
            <div role="alert" className={classes.problem}>
              Nothing was saved. Put right what is marked above.
            </div>
          ) : (
            children
          )}
          <Group gap="sm">
            <Button
              type="submit"
              loading={isSaving}
              disabled={!canSave}
              onClick={(event) => event.currentTarget.form === null && onSave()}
            >
              {props.isDraft === true ? 'Save the draft' : 'Save'}
            </Button>
            {props.onSaveDraft && <DraftButton disabled={!canSave || isSaving} onClick={props.onSaveDraft} />}
            <Text size="sm" c="dimmed" role="status">
              {isUnfinished ? UNFINISHED : state}
            </Text>
          </Group>
        </>
      ) : (
        <>
          <div role="alert" className={classes.problem}>
            Someone else has changed this since you opened it.
          </div>
          <Group gap="xs">
            <Button onClick={conflict.overwrite}>Save mine over theirs</Button>
            <Button variant="default" onClick={conflict.takeTheirs}>
              Drop mine and show theirs
            </Button>
          </Group>
        </>
      )}
    </Stack>
  );
}
