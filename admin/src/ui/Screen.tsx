import { Group, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { IS_SITE_NAMED, SITE_KEY } from '../api/current-site';
import classes from './ui.module.css';

export function useScreenTitle(title: string): void {
  useDocumentTitle(`${title} · ${IS_SITE_NAMED ? `${SITE_KEY} · ` : ''}Masterpage`);
}

interface ScreenProps {
  title: string;
  /** One line on what the screen is for. */
  lead?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** The frame of every screen but the editors. */
export function Screen({ title, lead, actions, children }: ScreenProps): ReactNode {
  useScreenTitle(title);
  return (
    <div className={classes.screen}>
      <Group justify="space-between" align="flex-start" mb="xl">
        <div>
          <Title order={1}>{title}</Title>
          {lead !== undefined && (
            <Text c="dimmed" size="sm" mt={4}>
              {lead}
            </Text>
          )}
        </div>
        <Group gap="xs">{actions}</Group>
      </Group>
      {children}
    </div>
  );
}
