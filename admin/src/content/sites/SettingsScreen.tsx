import { OpenedNotice } from '../../changes/drafts/DraftNotice';
import { notifySaved, type Opened, useOpened } from '../../changes/drafts/use-opened';
import { HistoryButton, ItemHistory } from '../../changes/history/HistoryDrawer';
import { Refusal } from '../../changes/releases/Refusal';
import { Code, NativeSelect, Stack, Text, Textarea, TextInput, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { DEFAULT_SITE_KEY } from '../../app/api/current-site';
import { useAdministersEverySite } from '../../app/shell/me';
import { currentSiteQuery, type Site } from '../../app/shell/site';
import { FormStack } from '../../ui/FormStack';
import { useLeaveGuard } from '../../ui/leave-guard';
import { Loaded } from '../../ui/Loaded';
import { SaveBar } from '../../ui/SaveBar';
import { Screen } from '../../ui/Screen';
import { type Form, useForm } from '../../ui/use-form';
import { hostsIn } from './hosts';
import { LanguageRows } from './LanguageRows';
import { faultOf, SettingRows } from './SettingRows';
import { changesTo, saveSite, type Settings, type SiteValues, valuesOf, withSettings } from './site-values';

const TEXT_FIELDS = ['name', 'timeZone', 'hosts', 'origin', 'robots'] as const;

export function SettingsScreen(): ReactNode {
  const query = useQuery({ ...currentSiteQuery, queryKey: ['site', 'settings'], staleTime: 0, gcTime: 0 });
  const settings = useOpened<Settings>({ type: 'settings', id: 'site' });
  const [showsHistory, setShowsHistory] = useState(false);
  return (
    <Screen
      title="Site settings"
      lead="What you save is live at once, unless you save it as a draft."
      actions={<HistoryButton onClick={() => setShowsHistory(true)} />}
    >
      <Loaded query={query}>
        {(site) => (
          <Loaded query={settings}>
            {(opened) => (
              <>
                <OpenedNotice opened={opened} />
                <SettingsForm
                  key={opened.key}
                  site={withSettings(site, opened.latest.resource)}
                  opened={opened}
                />
                {showsHistory && (
                  <ItemHistory
                    item={opened.item}
                    onRestored={opened.reopen}
                    onClose={() => setShowsHistory(false)}
                  />
                )}
              </>
            )}
          </Loaded>
        )}
      </Loaded>
    </Screen>
  );
}

function SettingsForm({ site, opened }: { site: Site; opened: Opened<Settings> }): ReactNode {
  const [stored, setStored] = useState(site);
  const [seen, setSeen] = useState(site);
  const form = useForm(valuesOf(stored), async (values, isAsked) => {
    const asDraft = isAsked || opened.isDraft;
    const saved = await saveSite(opened, seen, changesTo(stored, values), asDraft, setSeen);
    setStored(saved);
    setSeen(saved);
    notifySaved(asDraft, 'The settings are saved, and live.');
    return saved;
  });
  const { values, problem, set } = form;
  // The server tidies what it is given, such as the case of a host.
  useEffect(() => set(valuesOf(stored)), [stored, set]);
  const isChanged = Object.keys(changesTo(stored, values)).length > 0;
  useLeaveGuard({
    hasUnsaved: () => isChanged,
    warning: 'Your changes to the settings are not saved, and will be lost.',
  });

  return (
    <FormStack form={form} gap={36} maw={680}>
      <Part title="General">
        <TextInput label="Name" required {...form.field('name')} />
        <NativeSelect
          label="Time zone"
          description="Templates show dates and times in it."
          data={[...new Set(['UTC', stored.timeZone, ...Intl.supportedValuesOf('timeZone')])]}
          {...form.field('timeZone')}
        />
      </Part>
      <Addresses form={form} isDefault={site.key === DEFAULT_SITE_KEY} />
      <Part
        title="Languages"
        lead="The languages that pages may have. Where a translation is missing, the fallback is tried next."
      >
        <LanguageRows value={values} onChange={form.set} />
      </Part>
      <Part
        title="Values for templates"
        lead={
          <>
            A template shows the value named phone with <Code>{'{{site.settings.phone}}'}</Code>.
          </>
        }
      >
        <SettingRows
          rows={values.settings}
          saved={valuesOf(stored).settings}
          onChange={(settings) => form.set({ settings })}
        />
      </Part>
      <Part title="Search engines">
        <Textarea
          label="Rules for robots.txt"
          description="Left empty, it allows everything."
          placeholder={'User-agent: *\nDisallow: /private/'}
          autosize
          minRows={4}
          maxRows={20}
          spellCheck={false}
          styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)' } }}
          {...form.field('robots')}
        />
      </Part>
      <SaveBar
        hasChanges={isChanged}
        isSaving={form.isPending}
        disabled={values.settings.some((row) => faultOf(row, values.settings) !== undefined)}
        isFaultMarked={TEXT_FIELDS.some((name) => form.field(name).error !== undefined)}
        isDraft={opened.isDraft}
        onSave={form.submit}
        onSaveDraft={opened.mayStartDraft ? form.submitDraft : undefined}
      >
        <Refusal problem={problem} consent={opened.consent} />
      </SaveBar>
    </FormStack>
  );
}

function Addresses({ form, isDefault }: { form: Form<SiteValues, Site>; isDefault: boolean }): ReactNode {
  const mayClaim = useAdministersEverySite();
  const [first] = hostsIn(form.values.hosts);
  const notes = [
    mayClaim ? 'One a line.' : 'Only an administrator of every site can change these.',
    isDefault
      ? 'This site also answers any host that no other site has.'
      : first === undefined && 'Without one, no visitor reaches this site.',
  ];
  return (
    <Part title="Addresses">
      <Textarea
        label="Host names"
        description={notes.filter(Boolean).join(' ')}
        placeholder={mayClaim ? 'www.example.com' : undefined}
        autosize
        minRows={2}
        spellCheck={false}
        readOnly={!mayClaim}
        variant={mayClaim ? 'default' : 'filled'}
        {...form.field('hosts')}
      />
      <TextInput
        label="Origin"
        description="What canonical links, sitemaps, feeds and this admin’s links to the site start with. Left empty, it is https:// and the first host name."
        placeholder={`https://${first ?? 'www.example.com'}`}
        inputMode="url"
        spellCheck={false}
        {...form.field('origin')}
      />
    </Part>
  );
}

function Part({
  title,
  lead,
  children,
}: {
  title: string;
  lead?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <Stack component="section" gap="sm">
      <div>
        <Title order={2}>{title}</Title>
        {lead !== undefined && (
          <Text size="sm" c="dimmed" mt={4}>
            {lead}
          </Text>
        )}
      </div>
      {children}
    </Stack>
  );
}
