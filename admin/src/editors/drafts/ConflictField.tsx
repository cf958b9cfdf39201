import { Group, Radio, Skeleton, Text, Title } from '@mantine/core';
import { lazy, type ReactNode } from 'react';
import { Marked } from '../../changes/history/Marked';
import { valueText } from '../../changes/history/readable';
import { Deferred } from '../../ui/Deferred';
import { blocksIn, fullNameOf, isBlockList, typeOf } from '../blocks/blocks';
import { type Choice, thirdWay, valueOf } from './choices';
import { type Conflict, isSame } from './merge';
import classes from './conflict.module.css';

const MergeEditor = lazy(async () => ({ default: (await import('./MergeEditor')).MergeEditor }));

interface ConflictFieldProps {
  conflict: Conflict;
  label: string;
  choice: Choice;
  onChange: (choice: Choice) => void;
}

export function ConflictField({ conflict, label, choice, onChange }: ConflictFieldProps): ReactNode {
  const { mine, theirs } = conflict;
  const { keep } = choice;
  const third = thirdWay(conflict);
  return (
    <section aria-label={label}>
      <Group justify="space-between" mb="xs">
        <Title order={3}>{label}</Title>
        <Radio.Group
          aria-label={`What to keep of ${label}`}
          value={keep}
          onChange={(value) => onChange({ ...choice, keep: value })}
        >
          <Group>
            <Radio value="theirs" label="Keep theirs" />
            <Radio value="mine" label="Keep mine" />
            {third !== undefined && <Radio value={third} label={third === 'both' ? 'Keep both' : 'Merge'} />}
          </Group>
        </Radio.Group>
      </Group>
      {keep === 'both' && (
        <Text size="xs" c="dimmed" mb="xs">
          A block that you both changed will stand twice, theirs first, for you to tidy up.
        </Text>
      )}
      <div className={classes.sides} data-code={conflict.field === 'source' || undefined}>
        <div className={classes.caption}>Theirs</div>
        <div className={classes.caption}>{keep === 'merged' ? 'Mine, merged: edit it here' : 'Mine'}</div>
        {keep === 'merged' ? (
          <Deferred fallback={<Skeleton height={96} className={classes.merge} />}>
            <MergeEditor
              key={theirs as string}
              label={label}
              theirs={theirs as string}
              result={valueOf(conflict, choice) as string}
              onChange={(text) => onChange({ keep, edited: { text, theirs: theirs as string } })}
            />
          </Deferred>
        ) : (
          <>
            <Side label={`${label}, theirs`} value={theirs} other={mine} kept={keep !== 'mine'} />
            <Side label={`${label}, mine`} value={mine} other={theirs} kept={keep !== 'theirs'} />
          </>
        )}
      </div>
    </section>
  );
}

function Side(props: { label: string; value: unknown; other: unknown; kept: boolean }): ReactNode {
  const { label, value, other, kept } = props;
  return (
    <div className={classes.side} data-kept={kept || undefined} role="group" aria-label={label} tabIndex={0}>
      <Value value={value} other={other} />
    </div>
  );
}

function Value({ value, other }: { value: unknown; other: unknown }): ReactNode {
  if (value === null || value === '' || isSame(value, [])) {
    return (
      <Text size="sm" c="dimmed">
        Nothing
      </Text>
    );
  }
  if (!isBlockList(value)) return <Marked text={valueText(value)} other={valueText(other)} />;

  const others = isBlockList(other) ? blocksIn(other) : [];
  const markup = valueText(value) === valueText(other);
  return blocksIn(value).map((block, index) => {
    const counterpart = others.find(({ id }) => id === block.id);
    return (
      <div key={index} className={classes.block}>
        <div className={classes.caption}>{fullNameOf(block)}</div>
        <Marked
          text={typeOf(block).text(block, markup)}
          other={counterpart === undefined ? '' : typeOf(counterpart).text(counterpart, markup)}
        />
      </div>
    );
  });
}
