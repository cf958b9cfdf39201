import { Group, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { api, send } from '../../app/api/client';
import { SITE_KEY } from '../../app/api/current-site';
import { useSite } from '../../app/shell/site';
import { releaseQuery } from '../../changes/releases/release-api';
import { Pill } from '../../ui/Pill';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { Screen } from '../../ui/Screen';
import { UnloadedScreen } from '../../ui/UnloadedScreen';
import { exactTime } from '../../ui/When';
import { type Import, standingOf, STEPS } from './describe';
import { Meter } from './Meter';
import { NextStep } from './NextStep';
import { Report, Summary } from './Report';
import { Result } from './Result';

const POLL_MS = 400;

export function ImportScreen(): ReactNode {
  const { id = '' } = useParams();
  const query = useQuery({
    queryKey: ['import', id],
    queryFn: () => send(api.GET('/api/imports/{id}', { params: { path: { id } } })),
    refetchInterval: ({ state }) => state.data?.status === 'running' && POLL_MS,
    // A finished report is large, and never changes.
    staleTime: ({ state }) => (state.data === undefined || state.data.status === 'running' ? 0 : 'static'),
  });
  const report = query.data;
  if (report === undefined) return <UnloadedScreen noun="import" query={query} />;
  return (
    <Screen title={report.name} lead={<Standing report={report} />}>
      {report.status === 'running' ? (
        <Running progress={report.progress} error={query.error} />
      ) : (
        <Stack key={id} gap={28}>
          <Summary report={report} />
          {report.status === 'done' && !report.dryRun ? (
            <Result report={report} />
          ) : (
            <NextStep report={report} />
          )}
          <Report report={report} />
        </Stack>
      )}
    </Screen>
  );
}

function Standing({ report }: { report: Import }): ReactNode {
  // The report is read once, and its release may be published or rolled back on this very screen.
  const { data } = useQuery({ ...releaseQuery(report.release ?? ''), enabled: report.release !== null });
  const [tone, label] = standingOf({
    ...report,
    releaseStatus: data?.resource.status ?? report.releaseStatus,
  });
  return (
    <Group component="span" gap="xs" mt={8}>
      <Pill tone={tone}>{label}</Pill>
      <span>
        Into the site “{useSite()?.name ?? SITE_KEY}” · {exactTime(report.createdAt)} · {report.createdBy}
      </span>
    </Group>
  );
}

function Running({ progress, error }: Pick<Import, 'progress'> & { error: unknown }): ReactNode {
  const { step, done, total } = progress;
  const counted = total > 0 && `${done.toLocaleString('en')} of ${total.toLocaleString('en')}`;
  return (
    <Stack gap="sm">
      <Meter
        doing={STEPS[step]}
        percent={total > 0 ? Math.round((100 * done) / total) : undefined}
        detail={counted || undefined}
      />
      <ProblemAlert error={error} />
      <Text size="sm" c="dimmed">
        The server goes on if you leave this screen.
      </Text>
    </Stack>
  );
}
