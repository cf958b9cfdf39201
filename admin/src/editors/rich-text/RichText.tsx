import { Text, Textarea } from '@mantine/core';
import { IconCode } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import { survivesEditing } from './read-html';
import { ToolButton } from './ToolButton';
import { VisualEditor } from './VisualEditor';
import classes from './RichText.module.css';

export interface RichTextProps {
  html: string;
  /** Called for edits only: opening HTML never rewrites it. */
  onChange: (html: string) => void;
  label: string;
  readOnly?: boolean;
  autoFocus?: boolean;
}

/** Edits HTML visually, or as source: by choice, or because the visual editor would not keep all of it. */
export function RichText(props: RichTextProps): ReactNode {
  const { html, onChange, label, readOnly = false } = props;
  const [wantsSource, setWantsSource] = useState(false);
  const [written, setWritten] = useState<string>();
  const isSafe = useMemo(() => html === written || survivesEditing(html), [html, written]);
  const showsSource = wantsSource || !isSafe;

  const toggle = (
    <ToolButton
      label="HTML source"
      icon={IconCode}
      active={showsSource}
      disabled={!isSafe}
      onClick={() => setWantsSource(!showsSource)}
    />
  );
  return (
    <div className={classes.frame}>
      {showsSource ? (
        <>
          <div className={classes.toolbar}>
            <Text size="xs" c="dimmed" px={6} flex={1}>
              {isSafe ? 'HTML source' : 'Shown as HTML: the visual editor would change it.'}
            </Text>
            {toggle}
          </div>
          <Textarea
            aria-label={`${label}, as HTML`}
            variant="unstyled"
            classNames={{ input: classes.source }}
            autosize
            minRows={4}
            spellCheck={false}
            readOnly={readOnly}
            value={html}
            onChange={({ target }) => {
              setWantsSource(true);
              onChange(target.value);
            }}
          />
        </>
      ) : (
        <VisualEditor
          {...props}
          tools={toggle}
          onChange={(next) => {
            setWritten(next);
            onChange(next);
          }}
        />
      )}
    </div>
  );
}
