import { IconLock, IconWorldQuestion } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { useLocation } from 'react-router';
import { Empty } from '../../ui/Empty';
import { Screen } from '../../ui/Screen';
import { problemOf } from '../api/client';
import { adminAddress, IS_SITE_NAMED, SITE_KEY } from '../api/current-site';
import { meets, roleOn, useMe } from './me';
import type { Section } from './sections';
import { currentSiteQuery } from './site';

/** Screens that are a person's own, and so open without any role. */
const PERSONAL = /^\/(?:account|tokens)\/?$/i;

/** Shows a screen to those who may see it, and tells the others why not. */
export function Admission({
  section,
  children,
}: {
  section: Section | undefined;
  children: ReactNode;
}): ReactNode {
  const me = useMe();
  const { pathname, search } = useLocation();
  const role = roleOn(me);
  const [ownSite] = Object.keys(me.siteRoles);
  const landing =
    role === null && !IS_SITE_NAMED && ownSite !== undefined
      ? adminAddress(ownSite, pathname + search)
      : undefined;
  useEffect(() => {
    if (landing !== undefined) location.replace(landing);
  }, [landing]);
  const { error } = useQuery(currentSiteQuery);

  if (landing !== undefined) return null;
  if (PERSONAL.test(pathname)) return children;
  if (me.role === null && ownSite === undefined) {
    return (
      <Screen title="No access">
        <Empty icon={IconLock} title="You have no role on any site">
          An administrator can give you one.
        </Empty>
      </Screen>
    );
  }
  if (role === null || problemOf(error).code === 'site-not-found') {
    return (
      <Screen title="Not found">
        <Empty icon={IconWorldQuestion} title={`There is no site “${SITE_KEY}”, or you have no role on it`}>
          Choose one of yours at the top of the navigation.
        </Empty>
      </Screen>
    );
  }
  if (section === undefined || meets(me, section)) return children;
  const [where, held] = section.everySite === true ? [' on every site', me.role ?? 'none'] : ['', role];
  return (
    <Screen title={section.label}>
      <Empty icon={IconLock} title={`This takes the ${section.role} role${where}`}>
        Yours{where} is {held}. An administrator can change that.
      </Empty>
    </Screen>
  );
}
