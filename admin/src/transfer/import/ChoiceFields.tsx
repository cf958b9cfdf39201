import { Anchor, Autocomplete, Checkbox, Combobox, NativeSelect } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { FILE_ENCODINGS } from '../../ui/encodings';
import type { Import } from './describe';
import { type Choices, NO_CHOICES } from './use-sending';
import classes from './imports.module.css';

/** The problems that each choice can answer. */
const ANSWERS: Record<keyof Choices, readonly string[]> = {
  root: ['other-site', 'master-not-found', 'unknown-component'],
  master: ['master-not-found', 'guessed-master', 'content-without-master'],
  encoding: ['guessed-encoding'],
  overwrite: ['changed-since-import', 'path-taken'],
  assumePublic: ['maybe-private'],
  strict: [],
};

interface ChoiceFieldsProps {
  report: Import;
  /** Those that the report was made with. */
  tried: Choices;
  value: Choices;
  onChange: (value: Choices) => void;
}

/** At first only the choices that the report calls for, and those already made. */
export function ChoiceFields({ report, tried, value, onChange }: ChoiceFieldsProps): ReactNode {
  const [showsAll, setShowsAll] = useState(report.status === 'failed');
  const codes = new Set(report.problems.map(({ code }) => code));
  const shows = (name: keyof Choices): boolean =>
    showsAll || tried[name] !== NO_CHOICES[name] || ANSWERS[name].some((code) => codes.has(code));
  const set = (change: Partial<Choices>): void => onChange({ ...value, ...change });
  return (
    <>
      <div className={classes.choices}>
        {shows('root') && (
          <Autocomplete
            label="Site root"
            description={`The folder that ${report.kind === 'html' ? '/' : '~/'} stands for.`}
            placeholder={tried.root === '' && report.root !== null ? report.root || '/' : 'Find it'}
            data={rootsOf(report)}
            filter={({ options }) => options}
            rightSection={<Combobox.Chevron />}
            rightSectionPointerEvents="none"
            maxLength={1_000}
            value={value.root}
            // A master is named from the root.
            onChange={(root) => set({ root, master: '' })}
          />
        )}
        {shows('master') && (report.masters.length > 0 || tried.master !== '') && (
          <NativeSelect
            label="Master"
            description="For pages whose own cannot be found."
            data={[
              { value: '', label: 'None chosen' },
              ...new Set([...report.masters, tried.master].filter(Boolean)),
            ]}
            value={value.master}
            onChange={({ target }) => set({ master: target.value })}
          />
        )}
        {shows('encoding') && (
          <NativeSelect
            label="Encoding"
            description="For files that are not Unicode and name none."
            data={[{ value: '', label: 'Guess it' }, ...FILE_ENCODINGS]}
            value={value.encoding}
            onChange={({ target }) => set({ encoding: target.value })}
          />
        )}
      </div>
      {shows('overwrite') && (
        <Checkbox
          label="Overwrite"
          description="Replaces what people have changed since the last import, and pages with the same path. Their history keeps what they were."
          checked={value.overwrite}
          onChange={({ target }) => set({ overwrite: target.checked })}
        />
      )}
      {shows('assumePublic') && (
        <Checkbox
          label="Assume that pages were public"
          description="Publishes the pages whose code is missing or cannot be followed. Pages that were plainly behind a sign-in stay drafts."
          checked={value.assumePublic}
          onChange={({ target }) => set({ assumePublic: target.checked })}
        />
      )}
      {shows('strict') && (
        <Checkbox
          label="Strict"
          description="Imports nothing if there is any error."
          checked={value.strict}
          onChange={({ target }) => set({ strict: target.checked })}
        />
      )}
      {!showsAll && (
        <Anchor
          component="button"
          type="button"
          size="sm"
          c="var(--notice)"
          me="auto"
          onClick={() => setShowsAll(true)}
        >
          Show all options
        </Anchor>
      )}
    </>
  );
}

/** The folders that hold a site, and then those above them. "/" is the top of the archive. */
function rootsOf({ root, roots }: Import): string[] {
  const sites = [...(root === null ? [] : [root]), ...roots];
  const above = sites.flatMap((path) =>
    path.split('/').map((_, end, parts) => parts.slice(0, end).join('/')),
  );
  return [...new Set([...sites, ...above].map((path) => path || '/'))];
}
