import { Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { meets, useMe } from '../../app/shell/me';
import { sectionAt } from '../../app/shell/sections';
import { TextLink } from '../../ui/Item';
import { count } from '../../ui/words';
import { isOpen, type ReleaseSummary } from './status';

/** The files, menus, redirects, strings and themes of a release, each kind with a link to its screen. */
export function OtherChanges({ release }: { release: ReleaseSummary }): ReactNode {
  const me = useMe();
  const { otherChanges, itemCount } = release;
  if (otherChanges.length === 0) return null;
  return (
    <section>
      <Title order={2}>{itemCount === 0 ? 'What it changes' : 'Changes besides the items'}</Title>
      {isOpen(release) && (
        <Text size="sm" c="dimmed">
          These have no drafts, so their screens show them once the release is live.
        </Text>
      )}
      <Group component="ul" gap="xs" m={0} mt="xs" p={0}>
        {otherChanges.map((change) => {
          const section = sectionAt(`/${change.kind}s`);
          const words = count(change.count, change.kind);
          return (
            <Group
              key={change.kind}
              component="li"
              gap={8}
              px="sm"
              py={8}
              bd="1px solid var(--line)"
              bdrs="md"
            >
              {section && (
                <section.icon size={18} stroke={1.5} color="var(--mantine-color-dimmed)" aria-hidden />
              )}
              {section && meets(me, section) ? <TextLink to={section.path}>{words}</TextLink> : words}
            </Group>
          );
        })}
      </Group>
    </section>
  );
}
