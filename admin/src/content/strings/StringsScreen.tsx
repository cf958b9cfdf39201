import type { ItemRef } from '../../app/kinds';
import { DraftNotices } from '../../changes/drafts/DraftNotice';
import { notifySaved } from '../../changes/drafts/use-opened';
import { ItemHistory } from '../../changes/history/HistoryDrawer';
import { draftQuery, readItem } from '../../changes/history/revisions';
import { Refusal } from '../../changes/releases/Refusal';
import { DraftPill } from '../../ui/Pill';
import { RowButton } from '../../ui/RowButton';
import { Checkbox, Code, NativeSelect, Textarea } from '@mantine/core';
import { IconHistory, IconLanguage } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, problemOf, type Schemas, send, sendAll } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { useCan } from '../../app/shell/me';
import { useSite } from '../../app/shell/site';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch } from '../../ui/FilterBar';
import { useLeaveGuard } from '../../ui/leave-guard';
import { Loaded } from '../../ui/Loaded';
import { notifyFailure } from '../../ui/notify';
import { SaveBar } from '../../ui/SaveBar';
import { Screen } from '../../ui/Screen';
import { SearchBox } from '../../ui/SearchBox';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { usePortion } from '../../ui/use-portion';
import { languageName } from '../sites/languages';

const FIRST_ROWS = 100;

/** What has been typed and not saved, by locale and then by source text. */
type Edits = ReadonlyMap<string, ReadonlyMap<string, string>>;

export function StringsScreen(): ReactNode {
  const canEdit = useCan('editor');
  const { locales = [], defaultLocale = '' } = useSite() ?? {};
  const [chosen, choose] = useParam('locale');
  const locale =
    locales.find((one) => one === chosen) ?? locales.find((one) => one !== defaultLocale) ?? defaultLocale;
  const [search, setSearch] = useParam('q');
  const [onlyMissing, setOnlyMissing] = useState(false);
  const [edits, setEdits] = useState<Edits>(new Map());
  const [history, setHistory] = useState<ItemRef>();
  const strings = useQuery({
    queryKey: ['strings'],
    queryFn: () => sendAll((query) => api.GET('/api/strings', { params: { query } })),
  });
  const save = useMutation({
    async mutationFn({ sent, asDraft }: { sent: Edits; asDraft: boolean }) {
      for (const [language, texts] of sent)
        await send(
          api.POST('/api/strings', {
            params: { query: draftQuery(asDraft) },
            body: { locale: language, strings: Object.fromEntries(texts) },
          }),
        );
      await queryClient.invalidateQueries({ queryKey: ['strings'] });
      // What was typed meanwhile stays, to be saved next.
      setEdits((now) => (now === sent ? new Map() : now));
      notifySaved(asDraft, 'Saved. Visitors see the strings now.');
    },
  });
  useLeaveGuard({ hasUnsaved: () => edits.size > 0, warning: 'Your translations are not saved.' });

  const edit = (language: string, source: string, text: string): void =>
    setEdits((now) => new Map(now).set(language, new Map(now.get(language)).set(source, text)));
  const editDraft = (draft: ItemRef): Promise<void> =>
    readItem<Schemas['String']>(draft, true).then(({ resource }) => {
      edit(resource.locale, resource.source, resource.text);
      choose(resource.locale);
      setSearch(resource.source);
    }, notifyFailure);

  const wanted = search?.toLowerCase() ?? '';
  const matches = (strings.data ?? []).filter(
    ({ source, translations: { [locale]: text } }) =>
      `${source} ${text ?? ''}`.toLowerCase().includes(wanted) && !(onlyMissing && text !== undefined),
  );
  const shown = usePortion(matches, FIRST_ROWS);
  return (
    <Screen
      title="Strings"
      lead="The words of layouts, menus and forms in each language. One that is left empty falls back to another language."
    >
      <DraftNotices type="string" onEdit={editDraft} />
      <FilterBar>
        <SearchBox label="Search strings" value={search} onSearch={setSearch} />
        <NativeSelect
          aria-label="Language"
          data={locales.map((value) => ({ value, label: languageName(value) }))}
          value={locale}
          onChange={({ target }) => choose(target.value)}
        />
        <Checkbox
          label="Only untranslated"
          checked={onlyMissing}
          onChange={({ target }) => setOnlyMissing(target.checked)}
        />
      </FilterBar>
      <Loaded query={strings}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={IconLanguage} title="Nothing to translate yet">
              A text is listed here once a template has it as <Code>{'{{t "Read more"}}'}</Code>.
            </Empty>
          ) : matches.length === 0 ? (
            <NoMatch noun="string" />
          ) : (
            <DataTable label="Strings" columns={['Text', languageName(locale), 'Actions']}>
              {shown.data.map(({ source, translations, usedBy, items: { [locale]: item } }) => (
                <tr key={source}>
                  <td width="45%">
                    {source}
                    {item && <DraftPill status={item.status} />}
                    <Aside>
                      {usedBy.length === 0 ? 'Not written out in any template' : `In ${usedBy.join(', ')}`}
                    </Aside>
                  </td>
                  <td>
                    <Textarea
                      aria-label={`Translation of ${source}`}
                      lang={locale}
                      dir="auto"
                      autosize
                      maxLength={5_000}
                      readOnly={!canEdit}
                      value={edits.get(locale)?.get(source) ?? translations[locale] ?? ''}
                      onChange={({ target }) => edit(locale, source, target.value)}
                    />
                  </td>
                  <td width={1}>
                    {item && (
                      <RowButton
                        label={`History of ${source}`}
                        icon={IconHistory}
                        onClick={() => setHistory({ type: 'string', id: item.id, name: `“${source}”` })}
                      />
                    )}
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={shown} />
      {canEdit && (strings.data ?? []).length > 0 && (
        <SaveBar
          hasChanges={edits.size > 0}
          isSaving={save.isPending}
          onSave={() => save.mutate({ sent: edits, asDraft: false })}
          onSaveDraft={() => save.mutate({ sent: edits, asDraft: true })}
        >
          <Refusal problem={save.error ? problemOf(save.error) : undefined} />
        </SaveBar>
      )}
      {history && <ItemHistory item={history} onClose={() => setHistory(undefined)} />}
    </Screen>
  );
}
