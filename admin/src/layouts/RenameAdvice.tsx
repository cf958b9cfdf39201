import { Button, CloseButton, Group, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { notifyDone } from '../ui/notify';
import { ProblemAlert } from '../ui/ProblemAlert';
import { type LayoutDraft, renamePlaceholder } from './layout-draft';
import classes from './layouts.module.css';

/** A name that was changed in the source alone makes a new, empty placeholder. This offers to make it a rename. */
export function RenameAdvice({ draft }: { draft: LayoutDraft }): ReactNode {
  const [declined, setDeclined] = useState<readonly string[]>([]);
  const rename = useMutation({
    mutationFn: ({ from, to }: { from: string; to: string }) => renamePlaceholder(draft, from, to),
    onSuccess: (_, { from, to }) => notifyDone(`“${from}” is now “${to}” everywhere, and keeps its content.`),
  });
  const suggestions = draft.resource.suggestedRenames.filter(({ from }) => !declined.includes(from));
  if (suggestions.length === 0) return null;
  return (
    <div className={classes.advice} role="group" aria-label="Suggested renames">
      {suggestions.map(({ from, to }) => (
        <Group key={from} gap="xs">
          <Text size="sm" flex="1 1 220px">
            Did you rename <b>{from}</b> to <b>{to}</b>? Then its content and child layouts should follow.
          </Text>
          <Button
            variant="default"
            size="xs"
            loading={rename.isPending}
            onClick={() => rename.mutate({ from, to })}
          >
            Rename everywhere
          </Button>
          <CloseButton
            aria-label={`${from} was not renamed`}
            onClick={() => setDeclined([...declined, from])}
          />
        </Group>
      ))}
      <ProblemAlert error={rename.error} />
    </div>
  );
}
