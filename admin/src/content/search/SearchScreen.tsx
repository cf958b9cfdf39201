import { Button, Mark, NativeSelect, Text } from '@mantine/core';
import { IconExternalLink, IconSearch } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { api, send } from '../../app/api/client';
import { SITE_KEY } from '../../app/api/current-site';
import { useLiveAddress, useSite } from '../../app/shell/site';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { FilterBar } from '../../ui/FilterBar';
import { ItemLink } from '../../ui/Item';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { SearchBox } from '../../ui/SearchBox';
import { ShowMore } from '../../ui/ShowMore';
import { useParam } from '../../ui/use-address';
import { useList } from '../../ui/use-list';
import { languageName } from '../sites/languages';

export function SearchScreen(): ReactNode {
  const { locales = [], defaultLocale } = useSite() ?? {};
  const [q, setQ] = useParam('q');
  const [locale, setLocale] = useParam('locale');
  const hits = useList(['search', q, locale], async ({ cursor }) => {
    const query = {
      site: SITE_KEY,
      q: q ?? '',
      locale: locale ?? undefined,
      offset: Number(cursor ?? 0),
      limit: 20,
    };
    const { items, total } = await send(api.GET('/api/public/search', { params: { query } }));
    const seen = query.offset + items.length;
    return { items, next: seen < total ? String(seen) : null };
  });
  return (
    <Screen
      title="Site search"
      lead="See what a visitor finds, best match first. Search engines go by the sitemap."
      actions={['sitemap.xml', 'robots.txt'].map((name) => (
        <DocumentLink key={name} name={name} />
      ))}
    >
      <FilterBar>
        <SearchBox
          label="Search the live site"
          placeholder="Words, a “phrase” or -left-out"
          value={q}
          onSearch={setQ}
        />
        {locales.length > 1 && (
          <NativeSelect
            aria-label="Language"
            data={locales.map((value) => ({ value, label: languageName(value) }))}
            value={locale ?? defaultLocale}
            onChange={({ target }) => setLocale(target.value)}
          />
        )}
      </FilterBar>
      <Loaded query={hits}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={IconSearch} title={q === null ? 'Try a search' : 'Visitors find nothing for that'}>
              Search covers the titles, descriptions, fields and content of live pages, unless a page’s
              settings hide it.
            </Empty>
          ) : (
            <DataTable label="Results" columns={['Page', 'What visitors see']}>
              {all.map(({ id, title, path, snippet }) => (
                <tr key={id}>
                  <td width="30%">
                    <ItemLink item={{ type: 'page', id }}>{title || path}</ItemLink>
                    <Aside>{path}</Aside>
                  </td>
                  <td>
                    <Snippet html={snippet} />
                  </td>
                </tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={hits} />
    </Screen>
  );
}

function DocumentLink({ name }: { name: string }): ReactNode {
  return (
    <Button
      component="a"
      href={useLiveAddress(`/${name}`)}
      target="_blank"
      variant="default"
      rightSection={<IconExternalLink size={15} aria-hidden />}
    >
      {name}
    </Button>
  );
}

/** Only its text is shown, from a document that runs nothing. */
function Snippet({ html }: { html: string }): ReactNode {
  const parts = [...new DOMParser().parseFromString(html, 'text/html').body.childNodes];
  return (
    <Text size="sm" dir="auto">
      {parts.map(({ nodeName, textContent }, index) =>
        nodeName === 'MARK' ? <Mark key={index}>{textContent}</Mark> : textContent,
      )}
    </Text>
  );
}
