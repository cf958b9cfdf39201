import { addressOf } from '../../app/kinds';
import { Button, Group, Stack, Switch, Text } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { IconCircleCheck } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { problemOf, type Schemas } from '../../app/api/client';
import { componentsQuery, layoutsQuery } from '../../app/api/queries';
import { Dialog } from '../../ui/Dialog';
import { TextLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { exactTime } from '../../ui/When';
import { type Consents, Refusal } from '../releases/Refusal';
import type { Intent } from '../releases/ScheduledWork';
import { ScheduleField } from '../releases/ScheduleField';
import { Companions, Placements, RouteConsent } from './Choices';
import { type Impact, strandsRoutes, type Template, useImpact } from './impact';
import { Findings } from './ImpactReport';
import { type Plan, useReleasePlan } from './use-release-plan';
import classes from './impact.module.css';

interface PublishDialogProps {
  /** Only this version is published, so that what goes live is what was looked at. */
  subject: Template & Pick<Schemas['Layout'], 'version' | 'status'>;
  /** Stands above the report until a choice is made: a better way out than those choices. */
  advice?: ReactNode;
  intent?: Intent;
  onClose: () => void;
}

/** The impact report of a saved draft, the choices it calls for, and the release that follows. */
export function PublishDialog({ subject, intent, advice, onClose }: PublishDialogProps): ReactNode {
  const [release, setRelease] = useState<Schemas['Release']>();
  // A rename, or someone else, can leave nothing to publish while this is open.
  const isOver = release !== undefined || subject.status === 'published';
  return (
    <Dialog onClose={onClose} title={`Publish ${subject.name}`} size={isOver ? 'md' : 1120}>
      {isOver ? (
        <Outcome release={release} onClose={onClose} />
      ) : (
        <Review
          key={subject.version}
          subject={subject}
          intent={intent}
          advice={advice}
          onClose={onClose}
          onLaunched={setRelease}
        />
      )}
    </Dialog>
  );
}

function Review(
  props: PublishDialogProps & { onLaunched: (release: Schemas['Release']) => void },
): ReactNode {
  const { subject, intent, advice, onClose, onLaunched } = props;
  const { plan, reported, stamp, revise, launch, isRevising, isLaunching, error } = useReleasePlan(
    subject,
    onLaunched,
  );
  const report = useImpact(reported, stamp);
  const [isLater, setIsLater] = useState(intent === 'later');
  const [consents, consent] = useSetState<Consents>({
    allowUnplaced: false,
    overtake: intent === 'overtake',
  });
  const [at, setAt] = useState<string | null>(null);
  const impact = report.data?.status === 'done' ? report.data : undefined;
  const obstacle = useObstacle(subject, impact, plan);
  // The choices stay on screen, and keep the focus, while the report is made again.
  const [known, setKnown] = useState(impact);
  if (impact !== undefined && impact !== known) setKnown(impact);
  const isBusy = impact === undefined || isRevising;
  const breaks = (impact?.brokenPages ?? 0) > 0 && obstacle === undefined;
  const verb = isLater ? 'Schedule' : 'Publish';

  return (
    <>
      {reported.type !== 'release' && advice}
      <Loaded query={{ ...report, data: report.error === null ? (known ?? report.data) : undefined }}>
        {(shown) => {
          const choices = { subject, impact: shown, plan, disabled: isLaunching, onChange: revise };
          return (
            <Findings
              subject={reported}
              impact={shown}
              isStale={isBusy}
              routeChoice={<RouteConsent {...choices} />}
            >
              <Companions {...choices} />
              <Placements {...choices} />
            </Findings>
          );
        }}
      </Loaded>
      <Stack gap="xs" className={classes.footer}>
        <Refusal
          problem={error === null ? undefined : problemOf(error)}
          consent={{ values: consents, set: consent }}
        />
        {isLater && (
          <Group>
            <ScheduleField label="Goes live" value={at} onChange={setAt} />
          </Group>
        )}
        <Group gap="xs">
          <Switch
            label="Publish later"
            checked={isLater}
            onChange={({ target }) => setIsLater(target.checked)}
          />
          <Text size="sm" c="dimmed" flex="1 1 auto" ta="end" role="status">
            {isBusy && report.error === null ? progressOf(report.data) : obstacle}
          </Text>
          <Group gap="xs" ml="auto">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button
              color={breaks ? 'red' : undefined}
              loading={isLaunching}
              disabled={isBusy || obstacle !== undefined || (isLater && at === null)}
              onClick={() => launch({ requires: impact?.requires ?? [], at: isLater ? at : null, consents })}
            >
              {breaks ? `${verb} anyway` : isLater ? verb : 'Publish now'}
            </Button>
          </Group>
        </Group>
      </Stack>
    </>
  );
}

function progressOf(impact: Impact | undefined): string {
  if (impact?.status !== 'running') return 'Checking…';
  return `Checking… ${Math.floor((100 * impact.progress.done) / Math.max(1, impact.progress.total))}%`;
}

/** Why the server would refuse. A broken template that is not live, and stays so, is no reason. */
function useObstacle(subject: Template, impact: Impact | undefined, plan: Plan): string | undefined {
  const { data: layouts = [] } = useQuery(layoutsQuery);
  const { data: components = [] } = useQuery(componentsQuery);
  const unpublished = [...layouts, ...components].filter(
    ({ id, status }) => status === 'draft' && id !== subject.id,
  );
  const { templates = [], unplaced = [] } = impact ?? {};
  if (templates.some(({ id, error }) => error !== null && !unpublished.some((one) => one.id === id)))
    return 'Fix what would break, or include its fix.';
  const isUndecided = unplaced.some(
    ({ placeholderId }) => !plan.placements.some((one) => one.placeholderId === placeholderId),
  );
  if (isUndecided) return 'Choose where the stranded content goes.';
  const needsConsent = impact !== undefined && strandsRoutes(impact) && !plan.leavesRoutesOut;
  return needsConsent ? 'Agree to leave the routes’ content out, or keep its placeholder.' : undefined;
}

function Outcome({ release, onClose }: { release?: Schemas['Release']; onClose: () => void }): ReactNode {
  const at = release?.status === 'scheduled' ? release.at : null;
  return (
    <Stack>
      <Group gap="sm" wrap="nowrap" align="flex-start">
        <IconCircleCheck size={24} color="var(--good)" aria-hidden style={{ flex: 'none' }} />
        <div role="status">
          <Text fw={600}>{at === null ? 'It is live' : `It goes live on ${exactTime(at)}`}</Text>
          <Text size="sm" c="dimmed">
            {release === undefined ? (
              'Nothing is left to publish.'
            ) : (
              <>
                <TextLink to={addressOf({ type: 'release', id: release.id })} inline>
                  Open the release
                </TextLink>{' '}
                to {at === null ? 'see what it holds, or to roll it back' : 'change or cancel it'}.
              </>
            )}
          </Text>
        </div>
      </Group>
      <Button ml="auto" autoFocus onClick={onClose}>
        Done
      </Button>
    </Stack>
  );
}
