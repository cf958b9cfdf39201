import { kindOf } from '../../app/kinds';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Schemas } from '../../app/api/client';
import { SITE_KEY } from '../../app/api/current-site';
import { useCan } from '../../app/shell/me';
import { useSiteNames } from '../../app/shell/site';
import { languageName } from '../../content/sites/languages';
import { ItemLink, TextLink } from '../../ui/Item';

export type Entry = Schemas['AuditEntry'];

/** By action, or by its verb alone. `{it}` is the subject, `{noun}` its kind, and other braces are details. */
const PHRASES: Partial<Record<string, string>> = {
  create: 'created the {noun} {it}',
  update: 'edited the {noun} {it}',
  delete: 'moved the {noun} {it} to the trash',
  undelete: 'brought the {noun} {it} back from the trash',
  duplicate: 'copied the {noun} {from} to {it}',
  rename: 'renamed the {noun} {from} to {it}',
  restore: 'restored revision {revision} of the {noun} {it}',
  'page.order': 'put the pages below {name} in order',
  'page.translate': 'began to translate {from} as {it}',
  'media.create': 'uploaded the file {it}',
  'media.update': 'changed the details of the file {it}',
  replace: 'replaced the file {it}',
  'media.delete': 'moved the file {it} to the trash',
  'media.undelete': 'brought the file {it} back from the trash',
  'remove-place': 'took out of the file {it} where it was made',
  'media.purge': 'removed the file {it} for good',
  'redirect.create': 'added a redirect from {it}',
  'redirect.update': 'changed the redirect from {it}',
  'redirect.delete': 'moved the redirect from {it} to the trash',
  'order.restore': 'restored revision {revision} of the order of the pages below {it}',
  'settings.update': 'changed the settings of the site {it}',
  'settings.restore': 'restored revision {revision} of the settings of the site {it}',
  'redirect.import': 'imported {it}',
  'import.run': 'imported {it}',
  'strings.translate': 'changed the {it} strings',
  'site.update': 'changed the settings of the site {it}',
  'placeholder.rename': 'renamed the placeholder {from} to {to} in the layout {it}',
  'property.rename': 'renamed {from} to {to} among the properties of the component {it}',
  'field.rename': 'renamed {from} to {to} among the fields of the layout {it}',
  'content.reassign': 'moved unplaced content on pages of the layout {it}',
  'release.create': 'prepared the release {it}',
  'release.update': 'changed the release {it}',
  'release.publish': 'published {it}',
  'release.schedule': 'scheduled the release {it}',
  'release.cancel': 'cancelled the release {it}',
  'release.rollback': 'rolled back the release {it}',
  'release.fail': 'could not publish {it}',
  'user.setup': 'became the first administrator',
  'user.invite': 'invited {it}',
  'user.update': 'changed the account {it}',
  'user.remove': 'removed the account {it}',
  'user.change-password': 'changed their password',
  'link.create': 'made a one-time {kind} link for {it}',
  'link.accept': 'chose a password through their {kind} link',
  'sign-in.create': 'signed in',
  'sign-in.fail': 'failed to sign in as {it}',
  'sign-in.end': 'ended a sign-in of {it}',
  'token.resume': 'resumed the token {it}',
  'preview.create': 'made a preview link to {it}',
  'preview.revoke': 'revoked a preview link to {it} by {createdBy}',
  'token.revoke': 'revoked the token {it}',
  'form.delete-submission': 'deleted a submission of the form {it}',
  'form.mail-submission': 'mailed a submission of the form {it} again',
  'webhook.create': 'added a webhook for {it}',
  'webhook.update': 'edited the webhook for {it}',
  'webhook.delete': 'deleted the webhook for {it}',
  'webhook.rotate-secret': 'replaced the secret of the webhook for {it}',
  'webhook.test': 'sent a test to {it}',
  'webhook.resend': 'sent a delivery to {it} again',
};

/** The actions that are named after a part of their subject, and not after its kind. */
const SUBJECT_TYPES: Partial<Record<string, string>> = {
  placeholder: 'layout',
  property: 'component',
  field: 'layout',
  content: 'layout',
};

const RELEASE_VERBS: Partial<Record<string, string>> = {
  Publish: 'published',
  Unpublish: 'unpublished',
  Add: 'added',
  Change: 'published a change to',
  Replace: 'replaced',
  Delete: 'deleted',
  Restore: 'restored',
};

/** The server names the release of a single item after what it does, which a sentence would say twice. */
function wordsFor(
  { action, details }: Entry,
  siteName: (key: string) => string,
): { phrase: string; name: string } {
  const { name = action === 'sign-in.fail' ? 'an unknown user' : 'the first administrator' } = details;
  const phrase = PHRASES[action] ?? PHRASES[action.split('.')[1] ?? ''] ?? `did ${action} to {it}`;
  if (action === 'strings.translate') return { phrase, name: languageName(name) };
  if (action.startsWith('site.')) return { phrase, name: siteName(name) };
  if (action === 'release.rollback') return { phrase, name: name.replace(/^Roll back: /, '') };
  const [, verb = '', noun, item] = /^(\w+) the ([a-z ]+) "(.*)"$/.exec(name) ?? [];
  const done = RELEASE_VERBS[verb];
  if (action !== 'release.publish' || done === undefined || item === undefined) return { phrase, name };
  return { phrase: `${done} the ${noun ?? ''} {it}`, name: item };
}

/** An audit entry in plain words, with a link to what was acted on. */
export function Sentence({ entry }: { entry: Entry }): ReactNode {
  const { actor, action, subjectId: id, details } = entry;
  const [noun = '', verb] = action.split('.');
  const type = SUBJECT_TYPES[noun] ?? noun;
  const hasNoScreen = verb === 'delete' || verb === 'purge' || verb === 'import';
  const { phrase, name } = wordsFor(entry, useSiteNames());
  const mayOpenImport = useCan('designer');
  const isHere = id !== null && entry.site === SITE_KEY;
  const blanks: Record<string, ReactNode> = {
    ...(details as Record<string, ReactNode>),
    noun: kindOf(noun).noun,
    it:
      isHere && noun === 'import' && mayOpenImport ? (
        <TextLink key="it" to={`/imports/${id}`} inline>
          {name}
        </TextLink>
      ) : hasNoScreen || !isHere ? (
        name
      ) : (
        <ItemLink key="it" item={{ type, id, name }} inline>
          {name}
        </ItemLink>
      ),
  };
  return (
    <span>
      <Text span inherit fw={550}>
        {actor}
      </Text>{' '}
      {phrase.split(/[{}]/).map((part, index) => (index % 2 === 0 ? part : blanks[part]))}
      {details.draft === true && ', as a draft'}
    </span>
  );
}
