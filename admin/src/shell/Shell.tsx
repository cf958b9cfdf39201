import { useMediaQuery } from '@mantine/hooks';
import { IconLock } from '@tabler/icons-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Outlet, useLocation, useMatches, useNavigation } from 'react-router';
import { usePalette } from '../palette/use-palette';
import { Empty } from '../ui/Empty';
import { useLeavePrompt } from '../ui/leave-guard';
import { Screen } from '../ui/Screen';
import { hasRole, useMe } from './me';
import { Navigation } from './Navigation';
import { sectionAt } from './sections';
import classes from './Shell.module.css';

/** A route's `handle`. An editor needs the room, so the navigation shrinks to its icons. */
export interface RouteHandle {
  readonly wide?: boolean;
}

export function Shell(): ReactNode {
  useLeavePrompt();
  const me = useMe();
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
        {current === undefined || hasRole(me, current.role) ? (
          <Outlet />
        ) : (
          <Screen title={current.label}>
            <Empty icon={IconLock} title={`This takes the ${current.role} role`}>
              Yours is {me.role}. An administrator can change that.
            </Empty>
          </Screen>
        )}
      </main>
      {palette.element}
    </div>
  );
}
