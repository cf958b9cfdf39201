import { type ReactNode, useEffect, useRef } from 'react';
import { Outlet, useLocation, useMatches, useNavigation } from 'react-router';
import { useLeavePrompt } from '../../ui/leave-guard';
import { useNarrowerThan } from '../../ui/use-narrower-than';
import { usePalette } from '../palette/use-palette';
import { Admission } from './Admission';
import { Navigation } from './Navigation';
import { PhoneBar } from './PhoneBar';
import { sectionAt } from './sections';
import classes from './Shell.module.css';

/** A route's `handle`. An editor needs the room, so the navigation shrinks to its icons. */
interface RouteHandle {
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
  const isPhone = useNarrowerThan(40);
  const narrow = useNarrowerThan(64) || wantsRoom;
  const palette = usePalette();

  return (
    <div className={classes.shell} data-narrow={narrow || undefined} data-loading={isLoading || undefined}>
      <button className={classes.skip} onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      {isPhone ? (
        <PhoneBar current={current} onSearch={palette.open} />
      ) : (
        <Navigation current={current} narrow={narrow} onSearch={palette.open} />
      )}
      <main ref={main} className={classes.main} tabIndex={-1}>
        <Admission section={current}>
          <Outlet />
        </Admission>
      </main>
      {palette.element}
    </div>
  );
}
