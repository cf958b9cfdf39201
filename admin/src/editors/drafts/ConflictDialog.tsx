import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { fieldName } from '../../changes/history/field-names';
import { type Choice, firstChoice, valueOf } from './choices';
import { ConflictField } from './ConflictField';
import type { Conflict, Fields } from './merge';

interface ConflictDialogProps {
  draft: {
    readonly resource: { readonly id: string; readonly updatedBy?: string };
    readonly conflicts: readonly Conflict[];
    readonly resolve: (choices: Fields) => void;
  };
  labelOf?: (field: string) => string;
}

/** Shows itself while the draft has conflicts. Nothing more can be saved until they are settled. */
export function ConflictDialog(props: ConflictDialogProps): ReactNode {
  return props.draft.conflicts.length > 0 && <OpenDialog {...props} />;
}

function OpenDialog({ draft, labelOf = fieldName }: ConflictDialogProps): ReactNode {
  const [choices, setChoices] = useState<ReadonlyMap<string, Choice>>(new Map());
  const choiceFor = (conflict: Conflict): Choice => choices.get(conflict.field) ?? firstChoice(conflict);
  const resolve = (): void =>
    draft.resolve(
      Object.fromEntries(
        draft.conflicts.map((conflict) => [conflict.field, valueOf(conflict, choiceFor(conflict))]),
      ),
    );
  return (
    <Modal
      opened
      onClose={() => undefined}
      withCloseButton={false}
      title="Someone else changed this too"
      size={1040}
      zIndex={400}
    >
      <Stack gap="lg">
        {/* It opens in the middle of typing, so the focus goes where a key press decides nothing. */}
        <Text size="sm" c="dimmed" tabIndex={-1} data-autofocus style={{ outline: 'none' }}>
          {draft.resource.updatedBy ?? 'Someone'} saved while you were editing, and you both changed the same
          part. Choose what to keep. Their version stays in the history either way.
        </Text>
        {draft.conflicts.map((conflict) => (
          <ConflictField
            key={conflict.field}
            conflict={conflict}
            label={labelOf(conflict.field)}
            choice={choiceFor(conflict)}
            onChange={(choice) => setChoices((all) => new Map(all).set(conflict.field, choice))}
          />
        ))}
        <Group justify="flex-end">
          <Button onClick={resolve}>Save this version</Button>
        </Group>
      </Stack>
    </Modal>
  );
}
