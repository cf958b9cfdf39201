import { Button, Checkbox, Group, Menu, Text } from '@mantine/core';
import { IconDownload, IconInbox } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { api, send, withSite } from '../../app/api/client';
import { Aside, DataTable } from '../../ui/DataTable';
import { Empty } from '../../ui/Empty';
import { Loaded } from '../../ui/Loaded';
import { Screen } from '../../ui/Screen';
import { ShowMore } from '../../ui/ShowMore';
import { useList } from '../../ui/use-list';
import { exactTime, When } from '../../ui/When';
import { count } from '../../ui/words';
import type { Form, Submission } from './form-api';
import { FormLoader } from './FormLoader';
import { answerText, DeleteSubmissionDialog, MailPill, SubmissionDialog } from './submission-dialogs';

const SENDING_POLL_MS = 2_000;
const IDLE_POLL_MS = 30_000;
const SEPARATORS = { comma: 'With commas', semicolon: 'With semicolons, for Excel in most of Europe' };

export function SubmissionsScreen(): ReactNode {
  return <FormLoader>{({ resource }) => <Submissions form={resource} />}</FormLoader>;
}

function Submissions({ form }: { form: Form }): ReactNode {
  const { id, name, submissionCount, failedMailCount, retentionDays } = form;
  const [mail, setMail] = useState<'failed'>();
  const list = useList(
    ['submissions', id, mail],
    (paging) =>
      send(
        api.GET('/api/forms/{name}/submissions', {
          params: { path: { name: id }, query: { ...paging, mail } },
        }),
      ),
    (items) => (items.some((item) => item.mail?.status === 'pending') ? SENDING_POLL_MS : IDLE_POLL_MS),
  );
  const kept = retentionDays === null ? 'until you delete it' : `for ${count(retentionDays, 'day')}`;
  return (
    <Screen
      title={`Submissions of “${name}”`}
      lead={`${count(submissionCount, 'submission')}, newest first. Each is kept ${kept}.`}
      actions={
        <>
          <Button component={Link} to={`/forms/${id}`} variant="default">
            Edit the form
          </Button>
          <Menu>
            <Menu.Target>
              <Button leftSection={<IconDownload size={16} aria-hidden />}>Export CSV</Button>
            </Menu.Target>
            <Menu.Dropdown>
              {Object.entries(SEPARATORS).map(([separator, label]) => (
                <Menu.Item
                  key={separator}
                  component="a"
                  download
                  href={withSite(`/api/forms/${id}/submissions.csv?separator=${separator}`)}
                >
                  {label}
                </Menu.Item>
              ))}
            </Menu.Dropdown>
          </Menu>
        </>
      }
    >
      {(failedMailCount > 0 || mail !== undefined) && (
        <Checkbox
          mb="md"
          label={`Only those whose mail was not sent (${failedMailCount})`}
          checked={mail !== undefined}
          onChange={({ target }) => setMail(target.checked ? 'failed' : undefined)}
        />
      )}
      <Loaded query={list}>
        {(submissions) =>
          submissions.length === 0 ? (
            <Empty icon={IconInbox} title="No submissions">
              {mail === undefined
                ? 'They arrive here once the form is on a published page.'
                : 'No mail has failed.'}
            </Empty>
          ) : (
            <DataTable label="Submissions" columns={['Answers', 'Received', 'Mail', 'Actions']}>
              {submissions.map((submission) => (
                <SubmissionRow key={submission.id} form={form} submission={submission} />
              ))}
            </DataTable>
          )
        }
      </Loaded>
      <ShowMore list={list} />
    </Screen>
  );
}

function SubmissionRow(props: { form: Form; submission: Submission }): ReactNode {
  const { answers, createdAt, path, mail } = props.submission;
  const [open, setOpen] = useState<'read' | 'delete'>();
  const [first = 'Nothing typed', ...rest] = answers
    .filter(({ type, value }) => type !== 'checkbox' && String(value) !== '')
    .map((answer) => answerText(answer).slice(0, 200));
  const name = `${first.slice(0, 40)}, ${exactTime(createdAt)}`;
  const onClose = (): void => setOpen(undefined);
  return (
    <tr>
      <td>
        <Text size="sm" fw={550} lineClamp={1}>
          {first}
        </Text>
        <Text size="xs" c="dimmed" lineClamp={2} maw={520}>
          {rest.join(' · ')}
        </Text>
      </td>
      <td>
        <When time={createdAt} />
        <Aside>{path}</Aside>
      </td>
      <td>{mail === null ? '–' : <MailPill mail={mail} />}</td>
      <td>
        <Group gap="xs" wrap="nowrap">
          <Button variant="default" size="xs" aria-label={`Read: ${name}`} onClick={() => setOpen('read')}>
            Read
          </Button>
          <Button
            variant="default"
            size="xs"
            aria-label={`Delete: ${name}`}
            onClick={() => setOpen('delete')}
          >
            Delete
          </Button>
        </Group>
        {open === 'read' && <SubmissionDialog {...props} onClose={onClose} />}
        {open === 'delete' && <DeleteSubmissionDialog {...props} onClose={onClose} />}
      </td>
    </tr>
  );
}
