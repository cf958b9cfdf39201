import { UsedByDialog } from '../../ui/UsedBy';
import { Button, Menu, Stack, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { MoreActions } from '../../ui/MoreActions';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { SaveBar } from '../../ui/SaveBar';
import { Screen } from '../../ui/Screen';
import { count } from '../../ui/words';
import { FieldList } from './FieldList';
import type { TaggedForm } from './form-api';
import { DeleteFormDialog } from './form-dialogs';
import { previewOf } from './form-draft';
import { FormLoader } from './FormLoader';
import { FormPreview } from './FormPreview';
import { FormSettings } from './FormSettings';
import { type Builder, useBuilder } from './use-builder';
import classes from './forms.module.css';

export function BuilderScreen(): ReactNode {
  return <FormLoader>{(form) => <FormBuilder form={form} />}</FormLoader>;
}

function FormBuilder({ form }: { form: TaggedForm }): ReactNode {
  const { id, name, submissionCount } = form.resource;
  const builder = useBuilder(form);
  const navigate = useNavigate();
  const [dialog, setDialog] = useState<'users' | 'delete'>();
  const close = (): void => setDialog(undefined);
  const leave = (): unknown => {
    builder.abandon();
    return navigate('/forms');
  };
  return (
    <Screen
      title={name}
      lead="Add it to a page as a block. Visitors see a change as soon as you save it."
      actions={
        <>
          <Button component={Link} to={`/forms/${id}/submissions`} variant="default">
            {count(submissionCount, 'submission')}
          </Button>
          <MoreActions>
            <Menu.Item onClick={() => setDialog('users')}>Used by</Menu.Item>
            <Menu.Item c="var(--bad)" onClick={() => setDialog('delete')}>
              Delete
            </Menu.Item>
          </MoreActions>
        </>
      }
    >
      <div className={classes.builder}>
        <Stack gap="sm">
          <Title order={2} size="h4">
            Fields
          </Title>
          <FieldList builder={builder} />
          <FormSettings builder={builder} />
          <Saving builder={builder} />
        </Stack>
        <FormPreview request={previewOf(builder.draft)} />
      </div>
      {dialog === 'users' && <UsedByDialog item={['forms', id]} name={name} onClose={close} />}
      {dialog === 'delete' && <DeleteFormDialog form={form} onDeleted={leave} onClose={close} />}
    </Screen>
  );
}

function Saving({ builder }: { builder: Builder }): ReactNode {
  const { problem, hasChanges, isSaving, save } = builder;

  return (
    <SaveBar
      {...{ hasChanges, isSaving }}
      onSave={save}
      isFaultMarked={problem?.errors?.every(({ field }) => field !== 'fields')}
      conflict={problem?.code === 'version-conflict' ? builder : undefined}
    >
      <ProblemAlert problem={problem} />
    </SaveBar>
  );
}
