import { Button, Checkbox, Code, Group, NativeSelect, Textarea, TextInput } from '@mantine/core';
import { IconLanguage, IconSearch } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api, send, sendAll } from '../api/client';
import { queryClient } from '../api/queries';
import { useCan } from '../shell/me';
import { useSite } from '../shell/site';
import { languageName } from '../sites/languages';
import { Aside, DataTable } from '../ui/DataTable';
import { Empty } from '../ui/Empty';
import { useLeaveGuard } from '../ui/leave-guard';
import { Loaded } from '../ui/Loaded';
import { notifyDone } from '../ui/notify';
import { ProblemAlert } from '../ui/ProblemAlert';
import { Screen } from '../ui/Screen';
import { useParam } from '../ui/use-address';

const ROWS_AT_ONCE = 100;

/** What has been typed and not saved, by locale and then by source text. */
type Edits = ReadonlyMap<string, ReadonlyMap<string, string>>;

export function StringsScreen(): ReactNode {
  const canEdit = useCan('editor');
  const { locales = [], defaultLocale = '' } = useSite() ?? {};
  const [chosen, choose] = useParam('locale');
  const locale =
    locales.find((one) => one === chosen) ?? locales.find((one) => one !== defaultLocale) ?? defaultLocale;
  const [filter, setFilter] = useState({ text: '', onlyMissing: false, rows: ROWS_AT_ONCE });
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

  const wanted = filter.text.trim().toLowerCase();
  const matches = (strings.data ?? []).filter(
    ({ source, translations: { [locale]: text } }) =>
      `${source} ${text ?? ''}`.toLowerCase().includes(wanted) && !(filter.onlyMissing && text !== undefined),
  );
  return (
    <Screen
      title="Strings"
      lead="The words of layouts, menus and forms in each language. One that is left empty falls back to another language."
      actions={
        canEdit && (
          <Button disabled={edits.size === 0} loading={save.isPending} onClick={() => save.mutate(edits)}>
            Save
          </Button>
        )
      }
    >
      <Group mb="md" gap="sm">
        <NativeSelect
          aria-label="Language"
          data={locales.map((value) => ({ value, label: languageName(value) }))}
          value={locale}
          onChange={({ target }) => choose(target.value)}
        />
        <TextInput
          type="search"
          aria-label="Search strings"
          placeholder="Search"
          leftSection={<IconSearch size={16} />}
          flex={1}
          miw={160}
          value={filter.text}
          onChange={({ target }) => setFilter({ ...filter, text: target.value })}
        />
        <Checkbox
          label="Only untranslated"
          checked={filter.onlyMissing}
          onChange={({ target }) => setFilter({ ...filter, onlyMissing: target.checked })}
        />
      </Group>
      <ProblemAlert error={save.error} />
      <Loaded query={strings}>
        {(all) =>
          matches.length === 0 ? (
            <Empty
              icon={IconLanguage}
              title={all.length === 0 ? 'Nothing to translate yet' : 'No string matches'}
            >
              A text is listed here once a template has it as <Code>{'{{t "Read more"}}'}</Code>.
            </Empty>
          ) : (
            <DataTable label="Strings" columns={['Text', languageName(locale)]}>
              {matches.slice(0, filter.rows).map(({ source, translations, usedBy }) => (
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
      {matches.length > filter.rows && (
        <Button
          variant="default"
          size="xs"
          display="block"
          mx="auto"
          mt="md"
          onClick={() => setFilter({ ...filter, rows: filter.rows + ROWS_AT_ONCE })}
        >
          Show more
        </Button>
      )}
    </Screen>
  );
}
