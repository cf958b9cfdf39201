import { Button, CloseButton, Group, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { notifyDone } from '../../ui/notify';
import { ProblemAlert } from '../../ui/ProblemAlert';
import classes from './studio.module.css';

export interface SuggestedRename {
  readonly from: string;
  readonly to: string;
  /** What a rename takes along. */
  readonly follows: string;
  readonly rename: () => Promise<void>;
}

/** A name that was changed in the draft alone makes something new and empty. This offers to make it a rename. */
export function RenameAdvice({ suggestions }: { suggestions: readonly SuggestedRename[] }): ReactNode {
  const [declined, setDeclined] = useState<readonly string[]>([]);
  const rename = useMutation({
    mutationFn: (suggestion: SuggestedRename) => suggestion.rename(),
    onSuccess: (_, { from, to }) => notifyDone(`“${from}” is now “${to}” everywhere, and keeps its content.`),
  });
  const keyOf = ({ from, follows }: SuggestedRename): string => `${from} ${follows}`;
  const shown = suggestions.filter((suggestion) => !declined.includes(keyOf(suggestion)));
  if (shown.length === 0) return null;
  return (
    <div className={classes.advice} role="group" aria-label="Suggested renames">
      {shown.map((suggestion) => (
        <Group key={keyOf(suggestion)} gap="xs">
          <Text size="sm" flex="1 1 220px">
            Did you rename <b>{suggestion.from}</b> to <b>{suggestion.to}</b>? Then {suggestion.follows}{' '}
            should follow.
          </Text>
          <Button
            variant="default"
            size="xs"
            loading={rename.isPending}
            onClick={() => rename.mutate(suggestion)}
          >
            Rename everywhere
          </Button>
          <CloseButton
            aria-label={`${suggestion.from} was not renamed`}
            onClick={() => setDeclined([...declined, keyOf(suggestion)])}
          />
        </Group>
      ))}
      <ProblemAlert error={rename.error} />
    </div>
  );
}
