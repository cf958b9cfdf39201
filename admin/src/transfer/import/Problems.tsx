import { addressOf } from '../../app/kinds';
import { NativeSelect, Text } from '@mantine/core';
import { IconChevronRight, IconCircleCheck } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import { slotMark } from '../../design/studio/slots';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch, OneOrAll } from '../../ui/FilterBar';
import { TextLink } from '../../ui/Item';
import { Pill } from '../../ui/Pill';
import { SearchBox } from '../../ui/SearchBox';
import { ShowMore } from '../../ui/ShowMore';
import { useAddress } from '../../ui/use-address';
import { usePortion } from '../../ui/use-portion';
import { capitalised } from '../../ui/words';
import { type Import, type Item, type Problem, SEVERITIES, type Severity } from './describe';
import { groupsOf, itemsByFile, type ProblemGroup } from './problem-groups';
import classes from './imports.module.css';

const [FIRST_GROUPS, FIRST_PROBLEMS] = [40, 10];
/** All groups start open while no more than this many problems pass the filter. */
const FEW = 12;

const ORDER = Object.keys(SEVERITIES) as Severity[];

/** The filter is in the address, so that it outlasts a visit to what a problem links to. */
export function Problems({ report }: { report: Import }): ReactNode {
  const { problems, problemCounts } = report;
  const [query, change] = useAddress();
  const severity = ORDER.find((one) => one === query.get('severity'));
  const [search, byFile] = [query.get('q') ?? '', query.get('by') === 'file'];
  const groups = useMemo(
    () => groupsOf(problems, { severity, search, byFile }),
    [problems, severity, search, byFile],
  );
  const items = useMemo(() => itemsByFile(report), [report]);
  const total = ORDER.reduce((sum, one) => sum + problemCounts[one], 0);
  if (total === 0) return <Empty icon={IconCircleCheck} title="No problems were found" />;
  return (
    <>
      <FilterBar>
        <SearchBox label="Search files and messages" value={query.get('q')} onSearch={(q) => change({ q })} />
        <OneOrAll
          label="Severity"
          choices={ORDER.map((one) => ({
            value: one,
            label: `${capitalised(SEVERITIES[one].noun)}s ${problemCounts[one].toLocaleString('en')}`,
          }))}
          value={severity}
          onChange={(chosen) => change({ severity: chosen })}
        />
        <NativeSelect
          aria-label="Grouping"
          data={[
            { value: '', label: 'By kind' },
            { value: 'file', label: 'By file' },
          ]}
          value={byFile ? 'file' : ''}
          onChange={({ target }) => change({ by: target.value || null })}
        />
      </FilterBar>
      <Groups key={[severity, search, byFile].join()} {...{ groups, items, byFile }} />
      {total > problems.length && (
        <Text size="sm" c="dimmed" mt="sm">
          Only the gravest {problems.length.toLocaleString('en')} of {total.toLocaleString('en')} are listed.
        </Text>
      )}
    </>
  );
}

interface Shared {
  items: ReadonlyMap<string, Item>;
  byFile: boolean;
}

function Groups({ groups, ...shared }: Shared & { groups: readonly ProblemGroup[] }): ReactNode {
  const shown = usePortion(groups, FIRST_GROUPS);
  if (groups.length === 0) return <NoMatch noun="problem" />;
  const isFew = groups.reduce((sum, { problems }) => sum + problems.length, 0) <= FEW;
  return (
    <>
      {shown.data.map((group) => (
        <GroupOfProblems
          key={group.key}
          group={group}
          startsOpen={isFew || groups.length === 1 || (group.severity === 'error' && !shared.byFile)}
          {...shared}
        />
      ))}
      <ShowMore list={shown} />
    </>
  );
}

function GroupOfProblems(props: Shared & { group: ProblemGroup; startsOpen: boolean }): ReactNode {
  const { group, startsOpen, items, byFile } = props;
  const [isOpen, setOpen] = useState(startsOpen);
  const shown = usePortion(group.problems, FIRST_PROBLEMS);
  const { tone, noun } = SEVERITIES[group.severity];
  return (
    <details
      className={classes.group}
      open={isOpen}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
    >
      <summary>
        <IconChevronRight size={16} aria-hidden />
        <b>{group.title}</b>
        <span className={classes.number}>{group.problems.length.toLocaleString('en')}</span>
        <Pill tone={tone}>{capitalised(noun)}</Pill>
      </summary>
      {isOpen && (
        <>
          <ul>
            {shown.data.map((problem, index) => (
              <Entry key={index} problem={problem} item={items.get(problem.file)} namesSeverity={byFile} />
            ))}
          </ul>
          <ShowMore list={shown} />
        </>
      )}
    </details>
  );
}

function Entry(props: { problem: Problem; item: Item | undefined; namesSeverity: boolean }): ReactNode {
  const { problem, item, namesSeverity } = props;
  const { file, line, message, severity } = problem;
  const place = file === '' ? '' : `${file}${line === null ? '' : `:${line}`}`;
  return (
    <li>
      <div className={classes.place}>
        <code>{place}</code>
        {namesSeverity && <span>{capitalised(SEVERITIES[severity].noun)}</span>}
        {item !== undefined && <Destination problem={problem} item={item} />}
      </div>
      <div>{message}</div>
    </li>
  );
}

function Destination({ problem: { file, line }, item }: { problem: Problem; item: Item }): ReactNode {
  const { type, id, name } = item;
  if (type === 'menu' || id === null) return null;
  const hasSlot = line !== null && (type === 'layout' || type === 'component');
  const search = hasSlot ? `?${new URLSearchParams({ find: slotMark(file, line) }).toString()}` : '';
  return (
    <TextLink to={addressOf({ type, id }) + search} inline>
      Open the {type === 'asset' ? 'stylesheet' : type} {name}
    </TextLink>
  );
}
