import { Button, Stack } from '@mantine/core';
import { IconFilePlus } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import { Empty } from '../../ui/Empty';
import { ProblemAlert } from '../../ui/ProblemAlert';

/** Makes an unpublished page under /samples, at the first path that is free. */
export async function createSamplePage(
  name: string,
  fields: Pick<Schemas['CreatePage'], 'layout' | 'contents'>,
): Promise<void> {
  const slug =
    name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '') || 'page';
  for (let attempt = 1; ; attempt++) {
    const path = `/samples/${slug}${attempt > 1 ? `-${attempt}` : ''}`;
    try {
      await send(api.POST('/api/pages', { body: { ...fields, path, title: `Sample of ${name}` } }));
      return;
    } catch (error) {
      if (problemOf(error).code !== 'path-taken') throw error;
    }
  }
}

export function SampleOffer({ create }: { create: () => Promise<void> }): ReactNode {
  const sample = useMutation({ mutationFn: create });
  return (
    <Empty
      icon={IconFilePlus}
      title="No page uses this yet"
      action={
        <Stack gap="xs" align="center">
          <Button variant="default" loading={sample.isPending} onClick={() => sample.mutate()}>
            Make a sample page
          </Button>
          <ProblemAlert error={sample.error} />
        </Stack>
      }
    >
      A sample page gives you something to preview. It stays a draft, so visitors never see it.
    </Empty>
  );
}
