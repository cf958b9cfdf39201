import { Stack, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, send } from '../../app/api/client';
import { SITE_KEY } from '../../app/api/current-site';
import { siteSizeQuery } from '../../app/overview/site-size';
import { useAdministersEverySite } from '../../app/shell/me';
import { useSite } from '../../app/shell/site';
import { Aside, DataTable } from '../../ui/DataTable';
import { TextLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { Pill } from '../../ui/Pill';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { When } from '../../ui/When';
import { count } from '../../ui/words';
import { type ImportSummary, problemsText, standingOf, STEPS } from './describe';
import { Meter } from './Meter';
import { SourcePicker } from './SourcePicker';
import { NO_CHOICES, useSending } from './use-sending';
import classes from './imports.module.css';

const [RUNNING_POLL_MS, IDLE_POLL_MS] = [1_000, 30_000];

export function ImportsScreen(): ReactNode {
  const siteName = useSite()?.name ?? SITE_KEY;
  const sending = useSending();
  const imports = useList(
    ['imports'],
    (query) => send(api.GET('/api/imports', { params: { query } })),
    (all) => (all.some(({ status }) => status === 'running') ? RUNNING_POLL_MS : IDLE_POLL_MS),
  );
  return (
    <Screen
      title="Import"
      lead={`Turn a Web Forms site, or a folder of HTML pages, into layouts and pages of the site “${siteName}”.`}
    >
      <Stack gap={36}>
        <Stack>
          <Occupied siteName={siteName} />
          <ProblemAlert error={sending.error} />
          {sending.progress === undefined ? (
            <SourcePicker
              title="Drop the site’s folder here, or a zip of it"
              onChoose={(source) => sending.send({ source, choices: NO_CHOICES, mode: 'dryRun' })}
            >
              A dry run comes first, so nothing changes until you have seen the report. Hidden files, bin and
              App_Data are left out.
            </SourcePicker>
          ) : (
            <Meter {...sending.progress} onCancel={sending.cancel} />
          )}
        </Stack>
        <Loaded query={imports}>
          {(all) =>
            all.length > 0 && (
              <section>
                <Title order={2} mb="xs">
                  Earlier imports
                </Title>
                <DataTable label="Earlier imports" columns={['Import', 'Result', 'When']}>
                  {all.map((summary) => (
                    <ImportRow key={summary.id} summary={summary} />
                  ))}
                </DataTable>
                <ShowMore list={imports} />
              </section>
            )
          }
        </Loaded>
      </Stack>
    </Screen>
  );
}

function Occupied({ siteName }: { siteName: string }): ReactNode {
  const pages = useQuery(siteSizeQuery).data?.pages ?? 0;
  const mayAddSite = useAdministersEverySite();
  if (pages === 0) return null;
  return (
    <div className={classes.caution} role="note">
      <b>
        “{siteName}” has {count(pages, 'page')} already.
      </b>{' '}
      Those of an earlier import are updated. The others keep their addresses, so a home page at / goes on
      being shown in place of the imported one until you unpublish it. To start clean, import into{' '}
      {mayAddSite ? (
        <TextLink to="/sites?new=import" inline>
          a new site
        </TextLink>
      ) : (
        'a new site, which an administrator can add'
      )}
      .
    </div>
  );
}

function ImportRow({ summary }: { summary: ImportSummary }): ReactNode {
  const { id, name, status, progress, createdBy, createdAt } = summary;
  const [tone, label] = standingOf(summary);
  return (
    <tr>
      <td>
        <TextLink to={`/imports/${id}`}>{name}</TextLink>
        <Aside>
          {status === 'running' ? STEPS[progress.step] : problemsText(summary)} · {createdBy}
        </Aside>
      </td>
      <td width={170}>
        <Pill tone={tone}>{label}</Pill>
      </td>
      <td width={190}>
        <When time={createdAt} />
      </td>
    </tr>
  );
}
