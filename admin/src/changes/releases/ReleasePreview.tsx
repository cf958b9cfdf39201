import { Box, Group, NativeSelect, Stack } from '@mantine/core';
import { IconEyeOff } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, type Schemas, send } from '../../app/api/client';
import { DevicePicker } from '../../editors/preview/DevicePicker';
import { type Device, PreviewFrame } from '../../editors/preview/PreviewFrame';
import { Dialog } from '../../ui/Dialog';
import { Empty } from '../../ui/Empty';
import { Loaded } from '../../ui/Loaded';

interface ReleasePreviewProps {
  release: Schemas['Release'];
  /** A page's id. The first page is shown for any other text. */
  page: string;
  onChange: (page: string | null) => void;
}

/** The release's own pages, and then some that its layouts, components and assets reach. */
async function pagesOf({ id, items }: Schemas['Release']): Promise<{ value: string; label: string }[]> {
  const impact = await send(
    api.GET('/api/releases/{id}/impact', { params: { path: { id }, query: { limit: 100, wait: 5 } } }),
  );
  const own = items.filter(({ type, action }) => type === 'page' && action === 'publish');
  const reached = impact.items.filter((page) => !items.some((item) => item.id === page.id));
  return [
    ...own.map((page) => ({ value: page.id, label: page.name })),
    ...reached.map((page) => ({ value: page.id, label: page.path })),
  ];
}

export function ReleasePreview({ release, page, onChange }: ReleasePreviewProps): ReactNode {
  const [device, setDevice] = useState<Device>('desktop');
  const pages = useQuery({ queryKey: ['release-pages', release], queryFn: () => pagesOf(release) });
  return (
    <Dialog title="The site as it will be" size={1360} closeOnClickOutside onClose={() => onChange(null)}>
      <Loaded query={pages}>
        {(options) => {
          const shown = options.find(({ value }) => value === page) ?? options[0];
          if (shown === undefined)
            return <Empty icon={IconEyeOff} title="No page shows what is in this release" />;
          return (
            <Stack gap="sm">
              <Group justify="space-between">
                <NativeSelect
                  aria-label="Page"
                  maw={420}
                  data={options}
                  value={shown.value}
                  onChange={({ target }) => onChange(target.value)}
                />
                <DevicePicker value={device} onChange={setDevice} />
              </Group>
              <Box h="calc(88dvh - 130px)" bd="1px solid var(--line)">
                <PreviewFrame
                  title={`Preview of ${shown.label}`}
                  request={{ page: shown.value, release: release.id }}
                  stamp={release.version}
                  device={device}
                />
              </Box>
            </Stack>
          );
        }}
      </Loaded>
    </Dialog>
  );
}
