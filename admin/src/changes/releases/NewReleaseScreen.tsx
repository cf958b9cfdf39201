import { addressOf } from '../../app/kinds';
import { useParam } from '../../ui/use-address';
import { Button, Radio, Stack, TextInput } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Navigate, useNavigate } from 'react-router';
import { api, send } from '../../app/api/client';
import { useCan, useMe } from '../../app/shell/me';
import { FormStack } from '../../ui/FormStack';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { useForm } from '../../ui/use-form';
import { count } from '../../ui/words';
import { inFuture, refreshIfStale } from './checks';
import { ItemPicker } from './ItemPicker';
import { Refusal } from './Refusal';
import { ScheduleField } from './ScheduleField';
import { findUnpublished, type Unpublished } from './unpublished';
import classes from './releases.module.css';

const TIMINGS = {
  later: { verb: 'Prepare', label: 'After a review', description: 'See its impact and a preview first.' },
  at: { verb: 'Schedule', label: 'At a set time', description: undefined },
  now: { verb: 'Publish', label: 'Now', description: undefined },
} as const;

const BLANK = {
  name: '',
  chosen: [] as Unpublished[],
  timing: 'later' as keyof typeof TIMINGS,
  time: null as string | null,
  allowUnplaced: false,
  overtake: false,
};

export function NewReleaseScreen(): ReactNode {
  return useCan('editor') ? <Composer /> : <Navigate to="/releases" replace />;
}

function Composer(): ReactNode {
  const navigate = useNavigate();
  const me = useMe();
  const [wanted] = useParam('item');
  const [search, setSearch] = useState<string | null>(null);
  const found = useQuery({
    queryKey: ['unpublished', me, search ?? ''],
    queryFn: () => findUnpublished(me, search ?? ''),
    placeholderData: keepPreviousData,
  });
  // Something chosen may have been published or deleted meanwhile, and then has no box left to untick.
  const isWholeList = search === null && !found.isPlaceholderData && found.data?.partial === false;
  // Each at the version last shown, so that an edit nobody here has seen does not go live.
  const asShown = (items: readonly Unpublished[]): Unpublished[] =>
    items.flatMap((item) => found.data?.items.find(({ id }) => id === item.id) ?? (isWholeList ? [] : item));
  const form = useForm(
    BLANK,
    ({ name, chosen, timing, time, ...consents }) => {
      const items = asShown(chosen).map(({ type, id, version }) => ({ type, id, version }));
      const at = timing === 'at' ? (inFuture(time) ?? undefined) : undefined;
      const body = { name: name.trim() || undefined, items, ...consents, at, publish: timing === 'now' };
      return send(api.POST('/api/releases', { body })).catch(refreshIfStale);
    },
    ({ id }) => navigate(addressOf({ type: 'release', id }), { replace: true }),
  );
  // A draft's notice leads here, with that draft to be chosen.
  const { set } = form;
  const first = useRef(wanted);
  useEffect(() => {
    const item = found.data?.items.find(({ id }) => id === first.current);
    if (item === undefined || found.isFetching) return;
    first.current = null;
    set({ chosen: [item] });
  }, [found.data, found.isFetching, set]);
  const { timing, time } = form.values;
  const chosen = asShown(form.values.chosen);

  return (
    <Screen title="New release" lead="Choose the changes that should go live together.">
      <div className={classes.composer}>
        <Loaded query={found}>
          {(data) => (
            <ItemPicker
              found={data}
              search={search}
              onSearch={setSearch}
              chosen={chosen}
              onChoose={(items) => form.set({ chosen: items })}
            />
          )}
        </Loaded>
        <FormStack form={form}>
          <TextInput label="Name" placeholder="Optional" maxLength={200} {...form.field('name')} />
          <Radio.Group label="Go live" value={timing} onChange={(value) => form.set({ timing: value })}>
            <Stack gap="xs" mt={6}>
              {Object.entries(TIMINGS).map(([value, { label, description }]) => (
                <Radio key={value} value={value} label={label} description={description} />
              ))}
            </Stack>
          </Radio.Group>
          {timing === 'at' && (
            <ScheduleField
              label="Date and time"
              required
              value={time}
              onChange={(value) => form.set({ time: value })}
            />
          )}
          <Refusal problem={form.problem} consent={form} />
          <Button type="submit" disabled={chosen.length === 0} loading={form.isPending}>
            {chosen.length === 0
              ? 'Nothing is chosen'
              : `${TIMINGS[timing].verb} ${count(chosen.length, 'item')}`}
          </Button>
        </FormStack>
      </div>
    </Screen>
  );
}
