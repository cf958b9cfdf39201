import { Button, Group, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { ChoiceFields } from './ChoiceFields';
import type { Import } from './describe';
import { Meter } from './Meter';
import { SourcePicker } from './SourcePicker';
import { NO_CHOICES, type Order, sentFor, useSending } from './use-sending';
import classes from './imports.module.css';

/** After a dry run or a failure: choose otherwise and try again, or import. */
export function NextStep({ report }: { report: Import }): ReactNode {
  const [sent] = useState(() => sentFor(report.id));
  const [choices, setChoices] = useState(sent?.choices ?? NO_CHOICES);
  const sending = useSending();
  if (sending.progress !== undefined) return <Meter {...sending.progress} onCancel={sending.cancel} />;
  if (sent === undefined) {
    return (
      <Stack>
        <ProblemAlert error={sending.error} />
        <SourcePicker
          title={`To go on, choose ${report.name} again`}
          onChoose={(source) => sending.send({ source, choices, mode: 'dryRun' })}
        >
          Nothing was changed, and the server keeps no copy of what it was sent.
        </SourcePicker>
      </Stack>
    );
  }

  const run = (mode: Order['mode']) => () => sending.send({ source: sent.archive, choices, mode });
  const isChanged = JSON.stringify(choices) !== JSON.stringify(sent.choices);
  const isReady = report.status === 'done' && !isChanged;
  return (
    <Stack component="section" className={classes.card} aria-label="Next step">
      <div>
        <Title order={2}>
          {report.status === 'done' ? 'Nothing has changed yet' : 'Nothing was imported'}
        </Title>
        <Text size="sm" c="dimmed">
          {adviceOn(report, isChanged)}
        </Text>
      </div>
      <ChoiceFields report={report} tried={sent.choices} value={choices} onChange={setChoices} />
      <ProblemAlert error={sending.error} />
      <Group gap="xs">
        <Button disabled={!isReady} onClick={run('publish')}>
          Import and publish
        </Button>
        <Button variant="default" disabled={!isReady} onClick={run('drafts')}>
          Import as drafts
        </Button>
        {!isReady && <Button onClick={run('dryRun')}>New dry run</Button>}
      </Group>
    </Stack>
  );
}

function adviceOn({ status, problemCounts, counts }: Import, isChanged: boolean): string {
  if (isChanged) return 'A new dry run shows what these choices do.';
  if (status === 'failed')
    return 'The errors below say why. Choose otherwise, or correct the files and start again.';
  if (!counts.some(({ type }) => type === 'page'))
    return 'No page would be imported from there. Check the site root before you go on.';
  const undoing = 'The import is one release, which can be rolled back.';
  if (problemCounts.error === 0) return undoing;
  return `You can import as it is: what has an error is left out, or stays a draft. ${undoing}`;
}
