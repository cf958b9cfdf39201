import { useSetState } from '@mantine/hooks';
import { type ItemRef, kindOf } from '../../app/kinds';
import { type User, UserList } from '../../ui/UserList';
import { Checkbox, Stack } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import type { ProblemDocument } from '../../app/api/client';
import { ItemLink, TextLink } from '../../ui/Item';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { exactTime, When } from '../../ui/When';
import { count } from '../../ui/words';
import classes from './releases.module.css';

type Named = ItemRef & { name: string };

/** An item with work that a scheduled release is to publish. */
export type Held = Named & { release: { id: string; name: string; at: string } };

/** What a refusal can be answered with. */
export type Consents = {
  allowUnplaced: boolean;
  overtake?: boolean;
  withLater?: boolean;
  breakLinks?: boolean;
};

type LaterRelease = Record<'id' | 'name' | 'releasedAt' | 'createdBy', string>;

/** The members that these refusals add to a problem document. */
interface Reasons {
  conflicts?: (Named & { trashed: boolean; release: LaterRelease | null })[];
  conflictCount?: number;
  laterReleases?: LaterRelease[];
  laterReleaseCount?: number;
  users?: User[];
  unplaced?: {
    placeholder: string;
    placeholderId: string;
    layout: string;
    pageCount: number;
    pages: { id: string; path: string }[];
  }[];
  routes?: { name: string; path: string; layout: string; unplaced: string[] }[];
  missing?: Named[];
  held?: Held[];
  hidden?: (Named & { from: string; option?: string; to: string; pageCount: number })[];
}

interface RefusalProps {
  problem: ProblemDocument | undefined;
  /** Offers to accept that content goes out of view, or that scheduled work goes live early. */
  consent?: { values: Consents; set: (changes: Partial<Consents>) => void };
}

/** For an action that has no form to keep its answers in. `given` is for its request. */
export function useConsent(): NonNullable<RefusalProps['consent']> & { given: { overtake?: true } } {
  const [values, set] = useSetState<Consents>({ allowUnplaced: false });
  return { values, set, given: values.overtake === true ? { overtake: true } : {} };
}

/** Why a release cannot go live or be rolled back, with links to what stands in the way. */
export function Refusal({ problem, consent }: RefusalProps): ReactNode {
  if (problem === undefined) return null;
  if (problem.code === 'version-conflict') {
    const detail = 'Someone changed this meanwhile. What you see is now up to date: check it, and try again.';
    return <ProblemAlert problem={{ ...problem, detail }} />;
  }
  const {
    conflicts,
    laterReleases,
    unplaced,
    routes = [],
    missing,
    held,
    hidden = [],
    users,
  } = problem as Reasons;
  if (laterReleases !== undefined) return <LaterChanges problem={problem} consent={consent} />;
  if (held !== undefined) {
    return (
      <Stack gap="sm">
        <Reason lead="This holds work that is scheduled for later:" lines={held.map(heldWork)} />
        {consent !== undefined && (
          <Checkbox
            label="Go ahead, and publish that work early"
            checked={consent.values.overtake === true}
            onChange={({ target }) => consent.set({ overtake: target.checked })}
          />
        )}
      </Stack>
    );
  }
  if (problem.breaksLinks === true && users !== undefined) {
    return (
      <Stack gap="sm">
        <Reason
          lead="These link to a page that would come off the site:"
          lines={users.map((user) => (
            <Mention key={user.id} {...user} />
          ))}
        />
        {consent !== undefined && (
          <Checkbox
            label="Go ahead, and break those links"
            description="Or first add a redirect from the page’s path, which keeps them working."
            checked={consent.values.breakLinks === true}
            onChange={({ target }) => consent.set({ breakLinks: target.checked })}
          />
        )}
      </Stack>
    );
  }
  if (problem.code === 'later-change' && conflicts !== undefined) {
    const isOvertaken = conflicts.every(({ release, trashed }) => release === null && !trashed);
    return (
      <Reason
        lead={
          isOvertaken
            ? 'A later edit is live already. Edit the release and choose “Use their latest drafts”, or take this out:'
            : 'These have changed since the release was made:'
        }
        lines={conflicts.map(laterChange)}
      />
    );
  }
  if (problem.code === 'not-published' && missing !== undefined) {
    const lines = missing.map((item) => <Mention key={item.id} {...item} />);
    return (
      <Reason
        lead="These are not live yet, and have to be published first or in the same release:"
        lines={lines}
      />
    );
  }
  if (problem.code !== 'content-would-be-unplaced' || unplaced === undefined)
    return (
      <>
        <ProblemAlert problem={problem} />
        {users !== undefined && <UserList users={users} />}
      </>
    );
  return (
    <Stack gap="sm">
      <Reason
        lead={
          hidden.length > 0
            ? 'Visitors would no longer see these values. If the name has only changed, choose “Rename everywhere” first:'
            : 'This content would lose its placeholder, and visitors would no longer see it:'
        }
        lines={[...routes.map(lostByRoute), ...unplaced.map(lostPlaceholder), ...hidden.map(lostValue)]}
      />
      {consent !== undefined && (
        <Checkbox
          label="Go ahead, and keep it out of view"
          description={`Nothing is deleted: it stays ${unplaced.length + hidden.length > 0 ? 'with its pages' : 'in the code'}.`}
          checked={consent.values.allowUnplaced}
          onChange={({ target }) => consent.set({ allowUnplaced: target.checked })}
        />
      )}
    </Stack>
  );
}

/** What would go wrong if a release were rolled back alone, by the code of the refusal. */
const BREAKAGES: Partial<Record<string, string>> = {
  'later-change': 'What this release changed has been changed again.',
  'in-use': 'Rolling back would take away something that is in use now.',
  'path-taken': 'Rolling back needs a path that something else has now.',
  'name-taken': 'Rolling back needs a name that something else has now.',
  'not-published': 'Rolling back needs something that is no longer live.',
  'content-would-be-unplaced': 'Rolling back would leave newer content without its placeholder.',
};

function LaterChanges({ problem, consent }: RefusalProps & { problem: ProblemDocument }): ReactNode {
  const {
    conflicts = [],
    conflictCount,
    laterReleases = [],
    laterReleaseCount,
    unplaced,
  } = problem as Reasons;
  const cause = BREAKAGES[problem.code] ?? 'Rolling back this release alone would break something.';
  return (
    <Stack gap="sm">
      <Reason
        lead={`${cause} Later changes stand in the way:`}
        lines={conflicts.map(laterChange)}
        total={conflictCount}
      />
      {laterReleases.length > 0 && (
        <Reason
          lead="They were made in these releases, newest first:"
          lines={laterReleases.map((release) => (
            <ReleaseMention key={release.id} {...release} />
          ))}
          total={laterReleaseCount}
        />
      )}
      {consent !== undefined && (
        <Checkbox
          label="Undo these later changes too"
          description="Only the items named above go back, and their history keeps the work."
          checked={consent.values.withLater === true}
          onChange={({ target }) => consent.set({ withLater: target.checked })}
        />
      )}
      {unplaced !== undefined && (
        <Refusal problem={{ ...problem, laterReleases: undefined }} consent={consent} />
      )}
    </Stack>
  );
}

function ReleaseMention({ id, name, createdBy, releasedAt }: LaterRelease): ReactNode {
  return (
    <>
      <ItemLink item={{ type: 'release', id }} inline>
        {name}
      </ItemLink>{' '}
      ({createdBy}, <When time={releasedAt} />)
    </>
  );
}

function Reason({
  lead,
  lines,
  total = lines.length,
}: {
  lead: string;
  lines: ReactNode[];
  total?: number | undefined;
}): ReactNode {
  return (
    <div role="alert" className={classes.refusal}>
      {lead}
      {/* A long list scrolls, and its links let the keyboard do that. */}
      <ul>
        {lines.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
        {total > lines.length && <li>And {total - lines.length} more</li>}
      </ul>
    </div>
  );
}

function Mention(item: Named): ReactNode {
  return (
    <>
      The {kindOf(item.type).noun}{' '}
      <ItemLink item={item} inline>
        {item.name}
      </ItemLink>
    </>
  );
}

function laterChange({ trashed, ...item }: NonNullable<Reasons['conflicts']>[number]): ReactNode {
  if (trashed) {
    return (
      <>
        The {kindOf(item.type).noun} {item.name} is in the{' '}
        <TextLink to="/trash" inline>
          trash
        </TextLink>
        .
      </>
    );
  }
  return (
    <>
      <Mention {...item} /> has changed since.
    </>
  );
}

function heldWork({ release, ...item }: Held): ReactNode {
  return (
    <>
      <Mention {...item} />, due on {exactTime(release.at)} in{' '}
      <ItemLink item={{ type: 'release', id: release.id }} inline>
        {release.name}
      </ItemLink>
    </>
  );
}

function lostValue({
  from,
  option,
  to,
  pageCount,
  ...item
}: NonNullable<Reasons['hidden']>[number]): ReactNode {
  return (
    <>
      <Mention {...item} /> has <b>{to}</b> in place of <b>{option ?? from}</b>, which is filled in on{' '}
      {count(pageCount, 'page')}
    </>
  );
}

function lostByRoute({ name, path, layout, unplaced }: NonNullable<Reasons['routes']>[number]): ReactNode {
  return (
    <>
      <b>{unplaced.join(', ')}</b> of the layout {layout}, on the application’s route {path} ({name})
    </>
  );
}

function lostPlaceholder({
  placeholder,
  layout,
  pageCount,
  pages,
}: NonNullable<Reasons['unplaced']>[number]): ReactNode {
  const shown = pages.slice(0, 5);
  return (
    <>
      <b>{placeholder}</b> of the layout {layout}, on{' '}
      {shown.map(({ id, path }, index) => (
        <Fragment key={id}>
          {index > 0 && ', '}
          <ItemLink item={{ type: 'page', id }} inline>
            {path}
          </ItemLink>
        </Fragment>
      ))}
      {pageCount > shown.length && ` and ${count(pageCount - shown.length, 'more page')}`}
    </>
  );
}
