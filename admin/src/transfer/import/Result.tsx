import { addressOf } from '../../app/kinds';
import { Button, Group, Stack, Text, Title } from '@mantine/core';
import { IconArrowBackUp, IconExternalLink } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { useIsReachable, useLiveAddress } from '../../app/shell/site';
import { releaseQuery } from '../../changes/releases/release-api';
import { PublishDialog, RollbackDialog } from '../../changes/releases/release-dialogs';
import { isOpen, type ReleaseStatus } from '../../changes/releases/status';
import { Loaded } from '../../ui/Loaded';
import type { Import } from './describe';
import classes from './imports.module.css';

const WORDS: Record<ReleaseStatus, [title: string, text: string]> = {
  draft: [
    'It is saved as drafts',
    'Visitors see none of it until its release is published. That has it as it was imported, so later edits stay drafts.',
  ],
  scheduled: ['It is scheduled', 'Visitors see none of it until its release goes live.'],
  failed: ['It did not go live', 'Its release says why.'],
  published: ['It is live', 'Rolling its release back gives visitors what they had before.'],
  'rolled-back': ['It was rolled back', 'Its drafts are kept. Import again to publish them.'],
  cancelled: ['Its release was cancelled', 'Its drafts are kept. Import again to publish them.'],
};

const UNREACHABLE = ['It is published', 'The site has no address of its own yet.'] as const;

/** Where an import that was saved stands now. */
export function Result({ report }: { report: Import }): ReactNode {
  return (
    <Stack component="section" className={classes.card} aria-label="Result">
      {report.release === null ? (
        <>
          <Heading title="Nothing had to change" text="The site has all that this import could bring." />
          <Group>
            <SiteButton report={report} />
          </Group>
        </>
      ) : (
        <Release id={report.release} report={report} />
      )}
    </Stack>
  );
}

function Release({ id, report }: { id: string; report: Import }): ReactNode {
  const query = useQuery(releaseQuery(id));
  const isReachable = useIsReachable();
  const [dialog, setDialog] = useState<'publish' | 'rollback'>();
  const onClose = (): void => setDialog(undefined);
  const to = addressOf({ type: 'release', id });
  return (
    <Loaded query={query}>
      {(release) => {
        const { status } = release.resource;
        const [title, text] = status === 'published' && !isReachable ? UNREACHABLE : WORDS[status];
        return (
          <>
            <Heading title={title} text={text} />
            <Group gap="xs">
              {isOpen(release.resource) && (
                <>
                  <Button onClick={() => setDialog('publish')}>Publish now</Button>
                  <Button component={Link} to={`${to}?preview=`} variant="default">
                    Preview
                  </Button>
                </>
              )}
              {status === 'published' && <SiteButton report={report} />}
              <Button component={Link} to={to} variant="default">
                Open the release
              </Button>
              {status === 'published' && (
                <Button
                  variant="default"
                  leftSection={<IconArrowBackUp size={16} aria-hidden />}
                  onClick={() => setDialog('rollback')}
                >
                  Roll back
                </Button>
              )}
            </Group>
            {dialog === 'publish' && <PublishDialog release={release} onClose={onClose} />}
            {dialog === 'rollback' && <RollbackDialog release={release} onClose={onClose} />}
          </>
        );
      }}
    </Loaded>
  );
}

function Heading({ title, text }: { title: string; text: string }): ReactNode {
  return (
    <div>
      <Title order={2}>{title}</Title>
      <Text size="sm" c="dimmed">
        {text}
      </Text>
    </div>
  );
}

/** Goes to an imported page by its own path, since "/" may be another page's, or nobody's. */
function SiteButton({ report }: { report: Import }): ReactNode {
  const paths = report.items
    .filter(({ type, id, heldBack }) => type === 'page' && id !== null && heldBack === undefined)
    .map(({ name }) => name);
  const home = paths.find((path) => /^\/(?:default|index)\.\w+$/i.test(path)) ?? paths[0];
  return (
    <Button
      component="a"
      href={useLiveAddress(home)}
      target="_blank"
      rel="noreferrer"
      rightSection={<IconExternalLink size={16} aria-hidden />}
    >
      {useIsReachable() ? 'Open the site' : 'Give the site a host name'}
    </Button>
  );
}
