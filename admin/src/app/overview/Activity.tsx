import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { type Entry, Sentence } from '../../access/audit/Sentence';
import { Aside } from '../../ui/DataTable';
import { Loaded } from '../../ui/Loaded';
import { When } from '../../ui/When';
import { api, send } from '../api/client';
import { SITE_KEY } from '../api/current-site';
import { useSites } from '../shell/site';
import { Note, Panel } from './Panel';
import classes from './overview.module.css';

const MOST_SHOWN = 10;

/** Autosave writes an entry every few seconds. One person's edits of one item are told once. */
function withoutRepeats(entries: readonly Entry[]): Entry[] {
  const isRepeat = (entry: Entry, later: Entry): boolean =>
    entry.action === later.action && entry.actor === later.actor && entry.subjectId === later.subjectId;
  return entries.filter(
    (entry, index) =>
      !entry.action.endsWith('.update') || entries.findIndex((later) => isRepeat(entry, later)) === index,
  );
}

/** The publish dialog prepares a release for each try, and cancels those that it does not launch. */
function withoutPreparations(entries: readonly Entry[]): Entry[] {
  const idsOf = (wanted: string): Set<string | null> =>
    new Set(entries.filter(({ action }) => action === wanted).map(({ subjectId }) => subjectId));
  const [prepared, scheduled] = [idsOf('release.create'), idsOf('release.schedule')];
  return entries.filter(
    ({ action, subjectId }) =>
      !/^release\.(?:create|update|cancel)$/.test(action) ||
      !prepared.has(subjectId) ||
      scheduled.has(subjectId),
  );
}

/** A save that is live at once is logged twice: as its release, and straight after as what it did. */
function withoutEchoes(entries: readonly Entry[]): Entry[] {
  return entries.filter(({ action, actor, details: { name = '' } }, index) => {
    const next = entries[index - 1];
    const isSave = /^(?:(?:Add|Change|Replace|Delete|Restore|Order) the|Translate strings) /.test(name);
    return !(
      action === 'release.publish' &&
      isSave &&
      next?.actor === actor &&
      !next.action.startsWith('release.')
    );
  });
}

export function Activity(): ReactNode {
  const query = useQuery({
    queryKey: ['activity'],
    queryFn: () => send(api.GET('/api/audit', { params: { query: { site: SITE_KEY, limit: 300 } } })),
    select: ({ items }) => withoutRepeats(withoutPreparations(withoutEchoes(items))).slice(0, MOST_SHOWN),
  });
  const log = useSites().length > 1 ? `/audit?site=${SITE_KEY}` : '/audit';
  return (
    <Panel title="Recent activity" more={{ to: log, label: 'All activity' }}>
      <Loaded query={query}>
        {(entries) =>
          entries.length === 0 ? (
            <Note>Nothing has happened yet.</Note>
          ) : (
            <ol className={classes.activity}>
              {entries.map((entry) => (
                <li key={entry.id} data-live={entry.action === 'release.publish' || undefined}>
                  <Sentence entry={entry} />
                  <Aside>
                    <When time={entry.createdAt} />
                  </Aside>
                </li>
              ))}
            </ol>
          )
        }
      </Loaded>
    </Panel>
  );
}
