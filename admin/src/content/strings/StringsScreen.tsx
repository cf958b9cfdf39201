import { Checkbox, Code, NativeSelect, Textarea } from '@mantine/core';
import { IconLanguage } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, send, sendAll } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { useCan } from '../../app/shell/me';
import { useSite } from '../../app/shell/site';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { FilterBar, NoMatch } from '../../ui/FilterBar';
import { useLeaveGuard } from '../../ui/leave-guard';
import { Loaded } from '../../ui/Loaded';
import { notifyDone } from '../../ui/notify';
import { ProblemAlert } from '../../ui/ProblemAlert';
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
  const strings = useQuery({
    queryKey: ['strings'],
    queryFn: () => sendAll((query) => api.GET('/api/strings', { params: { query } })),
  });
  const save = useMutation({
    async mutationFn(sent: Edits) {
      for (const [language, texts] of sent)
        await send(
          api.POST('/api/strings', { body: { locale: language, strings: Object.fromEntries(texts) } }),
        );
      await queryClient.invalidateQueries({ queryKey: ['strings'] });
      // What was typed meanwhile stays, to be saved next.
      setEdits((now) => (now === sent ? new Map() : now));
      notifyDone('Saved. Visitors see the strings now.');
    },
  });
  useLeaveGuard({ hasUnsaved: () => edits.size > 0, warning: 'Your translations are not saved.' });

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
            <DataTable label="Strings" columns={['Text', languageName(locale)]}>
              {shown.data.map(({ source, translations, usedBy }) => (
                <tr key={source}>
                  <td width="45%">
                    {source}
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
                      onChange={({ target }) =>
                        setEdits(
                          new Map(edits).set(locale, new Map(edits.get(locale)).set(source, target.value)),
                        )
                      }
                    />
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={shown} />
      {canEdit && (strings.data ?? []).length > 0 && (
        <SaveBar hasChanges={edits.size > 0} isSaving={save.isPending} onSave={() => save.mutate(edits)}>
          <ProblemAlert error={save.error} />
        </SaveBar>
      )}
    </Screen>
  );
}
