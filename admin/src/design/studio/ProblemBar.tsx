import { Button, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Position } from '../../editors/code/CodeEditor';
import { ActionDialog } from '../../ui/ActionDialog';
import type { TemplateDraft, TemplateResource } from './templates';
import classes from './studio.module.css';

interface ProblemBarProps {
  draft: Pick<TemplateDraft<TemplateResource>, 'state' | 'problem' | 'discard'>;
  /** Shown while nothing is wrong. */
  hint: string;
  onJump: (position: Position) => void;
}

/** Why the server will not take the draft, under the source. */
export function ProblemBar({ draft: { state, problem, discard }, hint, onJump }: ProblemBarProps): ReactNode {
  const [isDiscarding, setIsDiscarding] = useState(false);
  if (state === 'waiting' && problem?.status === 503)
    return (
      <div className={classes.strip} data-bad role="alert">
        {problem.detail}
      </div>
    );
  if (state !== 'refused' || problem === undefined) return <div className={classes.strip}>{hint}</div>;

  const { line, column = 1, detail } = problem;
  return (
    <div className={classes.strip} data-bad>
      <span role="alert" className={classes.spacer}>
        {detail}
      </span>
      {line !== undefined && (
        <Button variant="default" size="compact-xs" h={24} onClick={() => onJump({ line, column })}>
          Go to line {line}
        </Button>
      )}
      <Button variant="default" size="compact-xs" h={24} onClick={() => setIsDiscarding(true)}>
        Discard…
      </Button>
      {isDiscarding && (
        <ActionDialog
          title="Discard what is not saved?"
          action="Discard"
          isDangerous
          onSubmit={() => Promise.resolve().then(discard)}
          onClose={() => setIsDiscarding(false)}
        >
          <Text size="sm">The draft goes back to the last version that had no error.</Text>
        </ActionDialog>
      )}
    </div>
  );
}
