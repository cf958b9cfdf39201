import { Anchor, Group, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, type Schemas, send, sendAll, withSite } from '../../app/api/client';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { When } from '../../ui/When';
import { factsText } from './describe';
import type { Media } from './media-api';

type Revision = Schemas['MediaFileRevision'];

/** The files that this one has replaced, newest first. Each goes by the revision that brought it. */
async function loadVersions({ id, fingerprint }: Media): Promise<Revision[]> {
  const summaries = await sendAll((query) =>
    api.GET('/api/media/{id}/revisions', { params: { path: { id }, query } }),
  );
  const revisions = await Promise.all(
    summaries
      .filter(({ number, publishedAt }) => number === 1 || publishedAt !== null)
      .map(({ number }) =>
        send(api.GET('/api/media/{id}/revisions/{number}', { params: { path: { id, number } } })),
      ),
  );
  const firsts = new Map(revisions.map((one) => [one.fingerprint, one]));
  firsts.delete(fingerprint);
  return [...firsts.values()];
}

export function EarlierVersions({ media }: { media: Media }): ReactNode {
  const { data: versions = [], error } = useQuery({
    queryKey: ['media', media.id, 'versions', media.version],
    queryFn: () => loadVersions(media),
    enabled: media.version > 1,
  });
  if (versions.length === 0) return <ProblemAlert error={error} />;
  const link = ({ number, name }: Revision, label: string, query = ''): ReactNode => (
    <Anchor
      size="sm"
      download
      href={withSite(`/api/media/${media.id}/file?revision=${number}${query}`)}
      aria-label={`${label}: ${name}, revision ${number}`}
    >
      {label}
    </Anchor>
  );
  return (
    <Stack component="section" aria-label="Earlier versions" gap="xs" w="100%" mt="sm">
      <Text size="sm" fw={500}>
        Earlier versions
      </Text>
      {versions.map((version) => (
        <Group key={version.number} gap="sm" wrap="nowrap">
          <Text size="sm" flex={1} miw={0} truncate>
            {version.name}
            <Text component="span" display="block" size="xs" c="dimmed">
              {factsText(version)} · {version.createdBy}, <When time={version.createdAt} />
            </Text>
          </Text>
          {link(version, 'Download')}
          {version.hasOriginal && link(version, 'Original', '&original=true')}
        </Group>
      ))}
    </Stack>
  );
}
