import { ActionIcon, Box, Drawer } from '@mantine/core';
import { IconMenu2, IconSearch } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { Navigation } from './Navigation';
import type { Section } from './sections';
import { useSite } from './site';
import classes from './Shell.module.css';

const BUTTON = { variant: 'subtle', color: 'gray', size: 40 };

/** A phone has no room beside a screen, and shows no tooltips, so the navigation comes in over it when asked. */
export function PhoneBar({
  current,
  onSearch,
}: {
  current: Section | undefined;
  onSearch: () => void;
}): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  const search = (): void => {
    close();
    onSearch();
  };
  return (
    <header className={classes.phoneBar}>
      <ActionIcon {...BUTTON} aria-label="Navigation" aria-expanded={isOpen} onClick={() => setOpen(true)}>
        <IconMenu2 size={20} aria-hidden />
      </ActionIcon>
      <b>{useSite()?.name}</b>
      <ActionIcon {...BUTTON} aria-label="Go to…" onClick={search}>
        <IconSearch size={20} aria-hidden />
      </ActionIcon>
      <Drawer.Root opened={isOpen} position="left" size={264} onClose={close}>
        <Drawer.Overlay />
        <Drawer.Content
          aria-label="Navigation"
          onClick={({ target }) => (target as Element).closest('a') !== null && close()}
        >
          <Box pos="relative">
            <Navigation current={current} narrow={false} onSearch={search} />
            <Drawer.CloseButton aria-label="Close" pos="absolute" top={13} right={10} />
          </Box>
        </Drawer.Content>
      </Drawer.Root>
    </header>
  );
}
