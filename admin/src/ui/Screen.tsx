import { Group, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { IconChevronLeft } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { IS_SITE_NAMED, SITE_KEY } from '../app/api/current-site';
import { sectionAt } from '../app/shell/sections';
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

/** The frame of every screen but the editors. One that lies below a section links back to it. */
export function Screen({ title, lead, actions, children }: ScreenProps): ReactNode {
  useScreenTitle(title);
  const { pathname } = useLocation();
  const section = pathname.split('/').filter(Boolean).length > 1 ? sectionAt(pathname) : undefined;
  return (
    <div className={classes.screen}>
      {section !== undefined && (
        <Link to={section.path} className={classes.back} aria-label={`Back to ${section.label}`}>
          <IconChevronLeft size={14} aria-hidden />
          {section.label}
        </Link>
      )}
      <Group justify="space-between" align="flex-start" className={classes.heading}>
        <div>
          <Title order={1}>{title}</Title>
          {lead !== undefined && (
            <Text c="dimmed" size="sm" mt={4}>
              {lead}
            </Text>
          )}
        </div>
        {Boolean(actions) && <Group gap="xs">{actions}</Group>}
      </Group>
      {children}
    </div>
  );
}
