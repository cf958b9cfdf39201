import { addressOf } from '../../app/kinds';
import { Text, Textarea } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import { api, send, type Tagged } from '../../app/api/client';
import { namedVersionOf } from '../../app/api/versions';
import { asWarned, ScheduleWarning } from '../../changes/releases/ScheduledWork';
import { ActionDialog } from '../../ui/ActionDialog';
import { NameInput } from '../../ui/NameInput';
import { notifyDone } from '../../ui/notify';
import { UsedByDialog } from '../../ui/UsedBy';
import { withSuffix } from '../../ui/words';
import { type TemplateResource, type TemplateType } from './templates';

interface TemplateDialogProps {
  type: TemplateType;
  template: Tagged<TemplateResource>;
  onOutdated: () => void;
  onClose: () => void;
}

export function RenameDialog({
  type,
  template: { resource, etag },
  ...rest
}: TemplateDialogProps): ReactNode {
  const [name, setName] = useState(resource.name);
  const [description, setDescription] = useState(resource.description);
  const request = { params: namedVersionOf(resource.id, etag), body: { name: name.trim(), description } };
  const rename = (): Promise<unknown> => send<unknown>(api.PATCH(`/api/${type}s/{name}`, request));
  return (
    <ActionDialog title={`Rename ${resource.name}`} action="Save" onSubmit={rename} {...rest}>
      <NameInput value={name} onChange={setName} />
      <Textarea
        label="Description"
        description={type === 'asset' ? 'Says what it is for.' : 'Helps editors to choose it.'}
        rows={3}
        maxLength={2000}
        value={description}
        onChange={({ target }) => setDescription(target.value)}
      />
    </ActionDialog>
  );
}

export function DuplicateDialog({
  type,
  template: { resource, etag },
  ...rest
}: TemplateDialogProps): ReactNode {
  const [name, setName] = useState(withSuffix({ type, name: resource.name }, '-copy'));
  const navigate = useNavigate();
  async function duplicate(): Promise<void> {
    const request = { params: namedVersionOf(resource.id, etag), body: { name: name.trim() } };
    const { id } = await send<TemplateResource>(api.POST(`/api/${type}s/{name}/duplicate`, request));
    await navigate(addressOf({ type, id }));
  }
  return (
    <ActionDialog title={`Duplicate ${resource.name}`} action="Duplicate" onSubmit={duplicate} {...rest}>
      <NameInput
        value={name}
        onChange={setName}
        description="The copy starts as a draft that nothing uses."
      />
    </ActionDialog>
  );
}

export function UnpublishDialog({
  type,
  template: { resource, etag },
  ...rest
}: TemplateDialogProps): ReactNode {
  async function unpublish(): Promise<void> {
    const request = { params: namedVersionOf(resource.id, etag) };
    await send<unknown>(api.POST(`/api/${type}s/{name}/unpublish`, request));
    notifyDone(`${resource.name} is no longer live.`);
  }
  return (
    <ActionDialog title={`Unpublish ${resource.name}?`} action="Unpublish" onSubmit={unpublish} {...rest}>
      <Text size="sm">It stays as a draft. This works only while nothing live uses it.</Text>
    </ActionDialog>
  );
}

export function DeleteDialog({
  type,
  template: { resource, etag },
  ...rest
}: TemplateDialogProps): ReactNode {
  const navigate = useNavigate();
  const isInStudio = useParams().id !== undefined;
  async function remove(): Promise<void> {
    const params = { ...namedVersionOf(resource.id, etag), query: asWarned(resource) };
    await send(api.DELETE(`/api/${type}s/{name}`, { params }));
    notifyDone(`${resource.name} is in the trash.`);
    if (isInStudio) await navigate(`/${type}s`, { replace: true });
  }
  return (
    <ActionDialog
      title={`Delete ${resource.name}?`}
      action="Delete"
      isDangerous
      affects={{ type, id: resource.id }}
      onSubmit={remove}
      {...rest}
    >
      <Text size="sm">It goes to the trash, with its history. This works only while nothing uses it.</Text>
      <ScheduleWarning scheduled={resource.scheduled} />
    </ActionDialog>
  );
}

export function TemplateUsers({ type, template: { resource }, onClose }: TemplateDialogProps): ReactNode {
  return <UsedByDialog item={{ type, id: resource.id }} name={resource.name} onClose={onClose} />;
}
