import type { ReactNode } from 'react';
import { useCan } from '../../../app/shell/me';
import { useSite } from '../../../app/shell/site';
import { fieldName } from '../../../changes/history/field-names';
import { CodeBehindPicker } from '../../../editors/code-behind/CodeBehindPicker';
import { SelectField } from '../../../ui/SelectField';
import type { OptionFields, Options } from './option-fields';
import { SettingsGroup } from './SettingsGroup';
import type { PageDraft } from './use-page-draft';

/** A record, so that the compiler notices when the server's list changes. */
const ENCODINGS: Record<Options['encoding'], string> = {
  'utf-8': 'Unicode',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1252': 'Western',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-874': 'Thai',
  'iso-8859-1': 'Western',
  'iso-8859-2': 'Central European',
  'iso-8859-15': 'Western, with €',
  'koi8-r': 'Russian',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  'euc-kr': 'Korean',
  gbk: 'Simplified Chinese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
};

interface OptionSelectProps<Key extends keyof Options> {
  draft: PageDraft;
  option: Key;
  about: string;
  /** What holds if neither the page nor its class chooses. */
  usual: string;
  choices: readonly (readonly [value: Options[Key], label: string])[];
  error?: string | undefined;
}

function OptionSelect<Key extends keyof Options>(props: OptionSelectProps<Key>): ReactNode {
  const { draft, option, about, usual, choices, error } = props;
  const field = `options.${option}` as const;
  return (
    <SelectField
      label={fieldName(field)}
      description={about}
      error={error}
      readOnly={!useCan(option === 'theme' ? 'editor' : 'designer')}
      value={String(draft.fields[field] ?? '')}
      data={[
        {
          value: '',
          label:
            draft.fields.codeBehind === null
              ? `Default (${usual})`
              : `Default (the class’s, or else ${usual})`,
        },
        ...choices.map(([value, label]) => ({ value: String(value), label })),
      ]}
      onChange={(chosen) =>
        draft.edit({
          [field]: choices.find(([value]) => String(value) === chosen)?.[0] ?? null,
        } as Partial<OptionFields>)
      }
    />
  );
}

export function ThemeSelect({ draft }: { draft: PageDraft }): ReactNode {
  const site = useSite();
  const chosen = draft.fields['options.theme'];
  const names = Object.keys(site?.themes ?? {}).sort();
  const isUnlisted = chosen !== null && !names.includes(chosen);
  return (
    <OptionSelect
      draft={draft}
      option="theme"
      about={
        site !== undefined && names.length === 0
          ? 'Stylesheets added to the page. A designer can make the first under Themes.'
          : 'A named set of stylesheets, added to the page’s head.'
      }
      usual="none"
      choices={(isUnlisted ? [...names, chosen] : names).map((name) => [name, name])}
      error={
        isUnlisted && site !== undefined ? 'The site no longer has this theme. Choose another.' : undefined
      }
    />
  );
}

/** What decides which code runs with the page, and how. An editor sees it only on a page that has some. */
export function CodeSettings({ draft }: { draft: PageDraft }): ReactNode {
  const isDesigner = useCan('designer');
  const { codeBehind, options } = draft.resource;
  if (!isDesigner && codeBehind === null && Object.keys(options).every((key) => key === 'theme')) return null;
  return (
    <SettingsGroup
      title="Code and requests"
      note={isDesigner ? undefined : 'Changing these takes the designer role.'}
    >
      <CodeBehindPicker
        kind="page"
        label="Code-behind class"
        value={draft.fields.codeBehind}
        saved={codeBehind}
        readOnly={!isDesigner}
        onChange={(name) => draft.edit({ codeBehind: name })}
      />
      <OptionSelect
        draft={draft}
        option="session"
        about="What code may do with the values kept for each visitor."
        usual="read and write"
        choices={[
          ['read-write', 'Read and write'],
          ['read-only', 'Read only'],
          ['none', 'None'],
        ]}
      />
      <OptionSelect
        draft={draft}
        option="validateRequest"
        about="Keeps visitors’ input that looks like markup away from code."
        usual="on"
        choices={[
          [true, 'On'],
          [false, 'Off'],
        ]}
      />
      <OptionSelect
        draft={draft}
        option="encoding"
        about="The character set that the page is sent in."
        usual="utf-8"
        choices={Object.entries(ENCODINGS).map(([name, script]) => [
          name as Options['encoding'],
          `${name} (${script})`,
        ])}
      />
      <OptionSelect
        draft={draft}
        option="clientIdMode"
        about="How server controls get their id attributes."
        usual="predictable"
        choices={[
          ['predictable', 'Predictable: after their containers’ ids'],
          ['static', 'Static: exactly as written'],
        ]}
      />
    </SettingsGroup>
  );
}
