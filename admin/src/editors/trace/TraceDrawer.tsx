import { Drawer, Group, SegmentedControl, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, type ProblemDocument, type Schemas, send } from '../../app/api/client';
import { Loaded } from '../../ui/Loaded';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { levelColour } from '../../ui/theme';
import { count } from '../../ui/words';
import { type Step, timelineOf } from './steps';
import classes from './trace.module.css';

type Trace = Schemas['PageTrace'];

const LANE_WIDTH = 16;
const NAMES_IN_LINE = 4;
const VERBS = { register: 'registers', attach: 'attaches content for', instantiate: 'builds' } as const;
const STATES = [
  { value: 'draft', label: 'Drafts' },
  { value: 'published', label: 'Live' },
] satisfies { value: Trace['state']; label: string }[];

interface TraceDrawerProps {
  pageId: string;
  opened: boolean;
  onClose: () => void;
}

/** The lifecycle of one real render of a page, as a timeline with a lane for the page and each master. */
export function TraceDrawer({ pageId, opened, onClose }: TraceDrawerProps): ReactNode {
  return (
    <Drawer opened={opened} onClose={onClose} title="Lifecycle trace" size={760}>
      <Recording pageId={pageId} />
    </Drawer>
  );
}

function Recording({ pageId: id }: { pageId: string }): ReactNode {
  const [state, setState] = useState<Trace['state']>('draft');
  const trace = useQuery({
    queryKey: ['trace', id, state],
    queryFn: () => send(api.GET('/api/pages/{id}/trace', { params: { path: { id }, query: { state } } })),
    refetchOnWindowFocus: false,
  });
  return (
    <Stack>
      <Group justify="space-between">
        <Text size="sm" c="dimmed">
          Recorded from a real render, just now.
        </Text>
        <SegmentedControl
          size="xs"
          aria-label="What to render"
          data={STATES}
          value={state}
          onChange={setState}
        />
      </Group>
      <Loaded query={trace}>{(recorded) => <Timeline {...recorded} />}</Loaded>
    </Stack>
  );
}

function Timeline({ events, error }: Trace): ReactNode {
  const { lanes, stages } = timelineOf(events);
  const colourOf = (lane: number): string =>
    lane === 0 ? 'var(--mantine-color-text)' : levelColour(lanes.length - 1 - lane);
  return (
    <>
      <ProblemAlert problem={error as ProblemDocument | undefined} />
      <ol className={classes.lanes} aria-label="Lanes, from the page to the root layout">
        {lanes.map((name, lane) => (
          <li key={lane}>
            <span className={classes.dot} style={{ background: colourOf(lane) }} />
            {name}
          </li>
        ))}
      </ol>
      {stages.map(({ title, about, steps }) => (
        <section key={title}>
          <Group gap="xs" align="baseline" mb={6}>
            <Title order={3}>{title}</Title>
            <Text size="xs" c="dimmed">
              {about}
            </Text>
          </Group>
          <ol className={classes.steps}>
            {steps.map((step, index) => (
              <li key={index}>
                <span className={classes.track} style={{ width: lanes.length * LANE_WIDTH }}>
                  <span
                    className={classes.dot}
                    style={{ marginLeft: step.lane * LANE_WIDTH + 3, background: colourOf(step.lane) }}
                  />
                </span>
                <Sentence step={step} owner={lanes[step.lane] ?? ''} />
                <span className={classes.time}>{step.first.elapsed.toFixed(2)} ms</span>
              </li>
            ))}
          </ol>
        </section>
      ))}
    </>
  );
}

function Sentence({ step: { first, events }, owner }: { step: Step; owner: string }): ReactNode {
  const { phase, action, filledBy } = first;
  const names = events.flatMap(({ placeholder }) => placeholder ?? []);
  const source = filledBy === null ? 'the default' : filledBy === 'page' ? 'the page' : filledBy;
  const isLong = names.length > NAMES_IN_LINE;
  const words = (
    <>
      <b>{owner}</b> {action === undefined ? 'runs' : VERBS[action]}{' '}
      {isLong ? count(names.length, 'placeholder') : <code>{names.join(', ') || phase}</code>}
      {source !== undefined && ` from ${source}`}
    </>
  );
  if (!isLong) return <span className={classes.sentence}>{words}</span>;
  return (
    <details className={classes.sentence}>
      <summary>{words}</summary>
      <code>{names.join(', ')}</code>
    </details>
  );
}
