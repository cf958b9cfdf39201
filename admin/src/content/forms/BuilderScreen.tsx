import { OpenedNotice } from '../../changes/drafts/DraftNotice';
import { type Opened } from '../../changes/drafts/use-opened';
import { HistoryButton, ItemHistory } from '../../changes/history/HistoryDrawer';
import { Refusal } from '../../changes/releases/Refusal';
import { UsedByDialog } from '../../ui/UsedBy';
import { Button, Menu, Stack, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { MoreActions } from '../../ui/MoreActions';
import { SaveBar } from '../../ui/SaveBar';
import { Screen } from '../../ui/Screen';
import { count } from '../../ui/words';
import { FieldList } from './FieldList';
import type { Form, TaggedForm } from './form-api';
import { DeleteFormDialog } from './form-dialogs';
import { previewOf } from './form-draft';
import { FormLoader } from './FormLoader';
import { FormPreview } from './FormPreview';
import { FormSettings } from './FormSettings';
import { type Builder, useBuilder } from './use-builder';
import classes from './forms.module.css';

export function BuilderScreen(): ReactNode {
  return <FormLoader>{(form, opened) => <FormBuilder form={form} opened={opened} />}</FormLoader>;
}

function FormBuilder({ form, opened }: { form: TaggedForm; opened: Opened<Form> }): ReactNode {
  const { id, name, submissionCount } = form.resource;
  const builder = useBuilder(opened);
  const navigate = useNavigate();
  const [dialog, setDialog] = useState<'history' | 'users' | 'delete'>();
  const close = (): void => setDialog(undefined);
  const leave = (): unknown => {
    builder.abandon();
    return navigate('/forms');
  };
  return (
    <Screen
      title={name}
      lead="Add it to a page as a block. Visitors see a change as soon as you save it, unless you save it as a draft."
      actions={
        <>
          <Button component={Link} to={`/forms/${id}/submissions`} variant="default">
            {count(submissionCount, 'submission')}
          </Button>
          <HistoryButton onClick={() => setDialog('history')} />
          <MoreActions>
            <Menu.Item onClick={() => setDialog('users')}>Used by</Menu.Item>
            <Menu.Item c="var(--bad)" onClick={() => setDialog('delete')}>
              Delete
            </Menu.Item>
          </MoreActions>
        </>
      }
    >
      <OpenedNotice opened={opened} />
      <div className={classes.builder}>
        <Stack gap="sm">
          <Title order={2} size="h4">
            Fields
          </Title>
          <FieldList builder={builder} />
          <FormSettings builder={builder} />
          <Saving builder={builder} opened={opened} />
        </Stack>
        <FormPreview request={previewOf(builder.draft)} />
      </div>
      {dialog === 'history' && <ItemHistory item={opened.item} onRestored={opened.reopen} onClose={close} />}
      {dialog === 'users' && <UsedByDialog item={{ type: 'form', id }} name={name} onClose={close} />}
      {dialog === 'delete' && <DeleteFormDialog form={form} onDeleted={leave} onClose={close} />}
    </Screen>
  );
}

function Saving({ builder, opened }: { builder: Builder; opened: Opened }): ReactNode {
  const { problem, hasChanges, isSaving, save } = builder;

  return (
    <SaveBar
      {...{ hasChanges, isSaving }}
      isDraft={opened.isDraft}
      onSave={save}
      onSaveDraft={builder.saveDraft}
      isFaultMarked={problem?.errors?.every(({ field }) => field !== 'fields')}
      conflict={problem?.code === 'version-conflict' ? builder : undefined}
    >
      <Refusal problem={problem} consent={opened.consent} />
    </SaveBar>
  );
}
