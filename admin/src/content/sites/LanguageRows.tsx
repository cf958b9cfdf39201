import { Button, CloseButton, Group, NativeSelect, Radio, Stack, TextInput } from '@mantine/core';
import { type ReactNode, useId, useState } from 'react';
import { Aside, DataTable } from '../../ui/DataTable';
import { canonicalLocale, commonLocales, languageName } from './languages';
import type { Languages } from './site-values';

interface LanguageRowsProps {
  value: Languages;
  onChange: (changes: Partial<Languages>) => void;
}

export function LanguageRows({ value, onChange }: LanguageRowsProps): ReactNode {
  const { locales, defaultLocale, fallbacks } = value;
  const pairs = Object.entries(fallbacks);
  const fallBack = (from: string, to: string): void => {
    const others = pairs.filter(([locale]) => locale !== from);
    onChange({ fallbacks: Object.fromEntries(to === '' ? others : [...others, [from, to]]) });
  };
  const remove = (gone: string): void =>
    onChange({
      locales: locales.filter((locale) => locale !== gone),
      fallbacks: Object.fromEntries(pairs.filter((pair) => !pair.includes(gone))),
    });
  return (
    <Stack gap="sm">
      <DataTable label="Languages" columns={['Language', 'Default', 'Falls back to', 'Actions']}>
        {locales.map((locale) => {
          const name = languageName(locale);
          const others = locales.filter((other) => other !== locale);
          return (
            <tr key={locale}>
              <td>
                {name}
                <Aside>{locale}</Aside>
              </td>
              <td>
                <Radio
                  name="defaultLocale"
                  aria-label={`${name} is the default`}
                  checked={locale === defaultLocale}
                  onChange={() => onChange({ defaultLocale: locale })}
                />
              </td>
              <td>
                <NativeSelect
                  aria-label={`${name} falls back to`}
                  disabled={others.length === 0}
                  data={[
                    { value: '', label: 'Not set' },
                    ...others.map((other) => ({ value: other, label: languageName(other) })),
                  ]}
                  value={fallbacks[locale] ?? ''}
                  onChange={({ target }) => fallBack(locale, target.value)}
                />
              </td>
              <td>
                {locale !== defaultLocale && (
                  <CloseButton aria-label={`Remove ${name}`} onClick={() => remove(locale)} />
                )}
              </td>
            </tr>
          );
        })}
      </DataTable>
      <AddLanguage taken={locales} onAdd={(locale) => onChange({ locales: [...locales, locale] })} />
    </Stack>
  );
}

function AddLanguage({
  taken,
  onAdd,
}: {
  taken: readonly string[];
  onAdd: (locale: string) => void;
}): ReactNode {
  const [typed, setTyped] = useState('');
  const [error, setError] = useState<string>();
  const [common] = useState(commonLocales);
  const list = useId();
  const add = (): void => {
    const named = common.find((tag) => languageName(tag).toLowerCase() === typed.trim().toLowerCase());
    const locale = named ?? canonicalLocale(typed);
    // The syntax allows a first part of up to eight letters, which in practice is a misspelt name.
    if (locale === undefined || !/^[a-z]{2,3}(?:-|$)/.test(locale))
      setError('Give a name such as German, or a tag such as pt-BR.');
    else if (taken.includes(locale)) setError(`The site has ${languageName(locale)} already.`);
    else {
      onAdd(locale);
      setTyped('');
    }
  };
  return (
    <Group gap="xs" align="flex-start">
      <TextInput
        aria-label="Language to add"
        placeholder="A name, or a tag such as pt-BR"
        w={280}
        list={list}
        value={typed}
        error={error}
        errorProps={{ role: 'alert' }}
        onChange={({ target }) => {
          setTyped(target.value);
          setError(undefined);
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          add();
        }}
      />
      <datalist id={list}>
        {common.map((tag) => (
          <option key={tag} value={languageName(tag)} />
        ))}
      </datalist>
      <Button variant="default" onClick={add}>
        Add the language
      </Button>
    </Group>
  );
}
