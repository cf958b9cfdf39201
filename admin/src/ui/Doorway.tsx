import { Paper, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import logo from './logo.svg';
import { useScreenTitle } from './Screen';
import classes from './ui.module.css';

/** The frame of the screens that come before a sign-in. */
export function Doorway({ title, children }: { title: string; children: ReactNode }): ReactNode {
  useScreenTitle(title);
  return (
    <main className={classes.doorway}>
      <Paper withBorder p="xl" radius="lg" w="100%" maw={400}>
        <img src={logo} alt="Masterpage" width={36} height={36} />
        <Title order={1} mt="sm" mb="lg">
          {title}
        </Title>
        {children}
      </Paper>
    </main>
  );
}
