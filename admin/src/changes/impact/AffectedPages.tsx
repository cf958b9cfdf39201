import { Group, Switch, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Schemas } from '../../app/api/client';
import { DevicePicker } from '../../editors/preview/DevicePicker';
import { type Device, PreviewFrame } from '../../editors/preview/PreviewFrame';
import { Loaded } from '../../ui/Loaded';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { count } from '../../ui/words';
import { detailOf, type Impact, type ImpactSubject, readImpact, storedPagesOf } from './impact';
import classes from './impact.module.css';

/** The pages of a finished run, and the chosen one before and after. */
export function AffectedPages({ subject, impact }: { subject: ImpactSubject; impact: Impact }): ReactNode {
  const { run } = impact;
  const brokenPages = storedPagesOf(impact).broken;
  const [onlyBroken, setOnlyBroken] = useState(brokenPages !== 0);
  const [chosenId, setChosenId] = useState<string>();
  const [device, setDevice] = useState<Device>('tablet');
  const [scrollLink] = useState(() => new EventTarget());
  const list = useList(['impact', run, onlyBroken], (paging) =>
    readImpact(subject, { ...paging, run, only: onlyBroken ? 'broken' : undefined }),
  );
  const chosen = list.data?.find(({ id }) => id === chosenId) ?? list.data?.[0];
  const lost = impact.unplaced.filter(({ placeholderId }) =>
    chosen?.unplaced.some((content) => content.placeholderId === placeholderId),
  );
  const { type, id } = subject;
  const after = type === 'release' ? { release: id } : { drafts: [{ type, id }] };

  return (
    <section aria-label="Before and after">
      <Group mb="xs">
        <Title order={3} mr="auto">
          Before and after
        </Title>
        {brokenPages !== 0 && (
          <Switch
            label="Only broken pages"
            checked={onlyBroken}
            onChange={({ target }) => setOnlyBroken(target.checked)}
          />
        )}
        <DevicePicker value={device} onChange={setDevice} />
      </Group>
      <Loaded query={list}>
        {(pages) => (
          <div className={classes.comparison}>
            <div className={classes.pages} role="group" aria-label="Affected pages">
              {pages.map((page) => (
                <button
                  key={page.id}
                  type="button"
                  aria-pressed={page === chosen}
                  onClick={() => setChosenId(page.id)}
                >
                  <b>{page.title}</b>
                  <span>{page.path}</span>
                  {reasonsOf(page).map((reason, index) => (
                    <span key={index} className={classes.reason}>
                      {reason}
                    </span>
                  ))}
                </button>
              ))}
              <ShowMore list={list} />
            </div>
            {chosen !== undefined &&
              Object.entries({ Before: { drafts: [] }, After: after }).map(([side, request]) => (
                <figure key={side} className={classes.side}>
                  <figcaption>
                    {side}
                    {side === 'Before' && lost.length > 0 && ': what is outlined would go'}
                  </figcaption>
                  <PreviewFrame
                    key={chosen.id}
                    title={`${side} publishing`}
                    request={{ page: chosen.id, ...request }}
                    device={device}
                    outlines={side === 'Before' ? { mode: 'lost', lost } : undefined}
                    scrollLink={scrollLink}
                  />
                </figure>
              ))}
          </div>
        )}
      </Loaded>
    </section>
  );
}

function reasonsOf({ errors, unplaced }: Schemas['PageFinding']): string[] {
  return [
    ...errors.map(({ state, existing, problem }) =>
      [state === 'draft' && 'In its draft:', detailOf(problem), existing && 'That is so already.']
        .filter(Boolean)
        .join(' '),
    ),
    ...unplaced.map(
      ({ placeholder, blockCount }) =>
        `${count(blockCount, 'block')} in ${placeholder ?? 'a former placeholder'} would be out of view.`,
    ),
  ];
}
