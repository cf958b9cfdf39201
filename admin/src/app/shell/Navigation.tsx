import { Tooltip } from '@mantine/core';
import { IconSearch, IconWorld } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import logo from '../../ui/logo.svg';
import { AccountMenu } from './AccountMenu';
import { meets, useMe } from './me';
import { type Section, SECTION_GROUPS } from './sections';
import { useLiveAddress } from './site';
import { SiteSwitcher } from './SiteSwitcher';
import classes from './Shell.module.css';

const SHORTCUT = /Mac|iPad|iPhone/.test(navigator.userAgent) ? '⌘K' : 'Ctrl K';

interface NavigationProps {
  current: Section | undefined;
  /** Icons only, with their names as tooltips. */
  narrow: boolean;
  onSearch: () => void;
}

export function Navigation({ current, narrow, onSearch }: NavigationProps): ReactNode {
  const me = useMe();
  const groups = SECTION_GROUPS.map(({ label, sections }) => ({
    label,
    sections: sections.filter((section) => meets(me, section)),
  })).filter(({ sections }) => sections.length > 0);
  const liveAddress = useLiveAddress();
  const tooltip = { position: 'right', disabled: !narrow } as const;

  return (
    <nav className={classes.nav} aria-label="Sections">
      <Link to="/" className={classes.brand} aria-label="Masterpage">
        <img src={logo} alt="" width={24} height={24} />
        <span className={classes.words}>Masterpage</span>
      </Link>
      <SiteSwitcher path={current?.path ?? '/'} narrow={narrow} />
      <Tooltip label={`Go to anything (${SHORTCUT})`} {...tooltip}>
        <button
          type="button"
          className={classes.search}
          aria-label="Go to…"
          aria-keyshortcuts="Control+K Meta+K"
          data-shortcut={SHORTCUT}
          onClick={onSearch}
        >
          <IconSearch size={18} stroke={1.75} aria-hidden />
          <span className={classes.words}>Go to…</span>
        </button>
      </Tooltip>
      <div className={classes.groups}>
        {groups.map(({ label, sections }) => (
          <div key={label} className={classes.group} role="group" aria-label={label}>
            {sections.map((section) => (
              <Tooltip key={section.path} label={section.label} {...tooltip}>
                <Link
                  to={section.path}
                  className={classes.link}
                  aria-label={section.label}
                  aria-current={section === current ? 'page' : undefined}
                  ref={section === current ? reveal : undefined}
                >
                  <Face {...section} />
                </Link>
              </Tooltip>
            ))}
          </div>
        ))}
      </div>
      <div className={classes.foot}>
        <Tooltip label="Live site" {...tooltip}>
          <a
            href={liveAddress}
            target="_blank"
            rel="noreferrer"
            className={classes.link}
            aria-label="Live site"
          >
            <Face icon={IconWorld} label="Live site" />
          </a>
        </Tooltip>
        <AccountMenu />
      </div>
    </nav>
  );
}

/** In a low window the list scrolls, and the current section may lie beyond its edge. */
function reveal(link: HTMLElement | null): void {
  link?.scrollIntoView({ block: 'nearest' });
}

function Face({ icon: Picture, label }: Pick<Section, 'icon' | 'label'>): ReactNode {
  return (
    <>
      <Picture size={18} stroke={1.75} aria-hidden />
      <span className={classes.words}>{label}</span>
    </>
  );
}
