import { Tooltip } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { IconLock } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link, Outlet, useLocation, useMatches } from 'react-router';
import { Empty } from '../ui/Empty';
import logo from '../ui/logo.svg';
import { Screen } from '../ui/Screen';
import { hasRole, useMe } from './me';
import { SECTION_GROUPS, sectionAt } from './sections';
import classes from './Shell.module.css';

/** A route's `handle`. An editor needs the room, so the navigation shrinks to its icons. */
export interface RouteHandle {
  readonly wide?: boolean;
}

export function Shell(): ReactNode {
  const me = useMe();
  const current = sectionAt(useLocation().pathname);
  const wantsRoom = useMatches().some(({ handle }) => (handle as RouteHandle | undefined)?.wide === true);
  const narrow = useMediaQuery('(max-width: 64em)', false, { getInitialValueInEffect: false }) || wantsRoom;
  const groups = SECTION_GROUPS.map(({ label, sections }) => ({
    label,
    sections: sections.filter(({ role }) => hasRole(me, role)),
  }));

  return (
    <div className={classes.shell} data-narrow={narrow || undefined}>
      <button className={classes.skip} onClick={() => document.querySelector('main')?.focus()}>
        Skip to the content
      </button>
      <nav className={classes.nav} aria-label="Sections">
        <Link to="/" className={classes.brand} aria-label="Masterpage">
          <img src={logo} alt="" width={24} height={24} />
          <span className={classes.words}>Masterpage</span>
        </Link>
        {groups
          .filter(({ sections }) => sections.length > 0)
          .map(({ label, sections }) => (
            <div key={label} className={classes.group} role="group" aria-label={label}>
              {sections.map((section) => (
                <Tooltip key={section.path} label={section.label} position="right" disabled={!narrow}>
                  <Link
                    to={section.path}
                    className={classes.link}
                    aria-label={section.label}
                    aria-current={section === current ? 'page' : undefined}
                  >
                    <section.icon size={18} stroke={1.75} aria-hidden />
                    <span className={classes.words}>{section.label}</span>
                  </Link>
                </Tooltip>
              ))}
            </div>
          ))}
      </nav>
      <main className={classes.main} tabIndex={-1}>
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
    </div>
  );
}
