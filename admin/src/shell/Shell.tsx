import { useMediaQuery } from '@mantine/hooks';
import { type ReactNode, useEffect, useRef } from 'react';
import { Outlet, useLocation, useMatches, useNavigation } from 'react-router';
import { usePalette } from '../palette/use-palette';
import { useLeavePrompt } from '../ui/leave-guard';
import { Admission } from './Admission';
import { Navigation } from './Navigation';
import { sectionAt } from './sections';
import classes from './Shell.module.css';

/** A route's `handle`. An editor needs the room, so the navigation shrinks to its icons. */
export interface RouteHandle {
  readonly wide?: boolean;
}

export function Shell(): ReactNode {
  useLeavePrompt();
  const { pathname } = useLocation();
  const current = sectionAt(pathname);
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    main.current?.scrollTo(0, 0);
  }, [pathname]);
  const isLoading = useNavigation().state === 'loading';
  const wantsRoom = useMatches().some(({ handle }) => (handle as RouteHandle | undefined)?.wide === true);
  const narrow = useMediaQuery('(max-width: 64em)', false, { getInitialValueInEffect: false }) || wantsRoom;
  const palette = usePalette();

  return (
    <div className={classes.shell} data-narrow={narrow || undefined} data-loading={isLoading || undefined}>
      <button className={classes.skip} onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Navigation current={current} narrow={narrow} onSearch={palette.open} />
      <main ref={main} className={classes.main} tabIndex={-1}>
        <Admission section={current}>
          <Outlet />
        </Admission>
      </main>
      {palette.element}
    </div>
  );
}
