import { Button, Stack, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import { api, problemOf, type Schemas, send } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { RecoveryCommand } from '../../app/shell/RecoveryCommand';
import { Doorway } from '../../ui/Doorway';
import { FormStack } from '../../ui/FormStack';
import { Loaded } from '../../ui/Loaded';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { useForm } from '../../ui/use-form';
import { NewPasswordInput } from '../account/NewPasswordInput';

const WORDS = {
  setup: [
    'Set up Masterpage',
    'Create the first administrator. You can invite others afterwards.',
    'Create the account',
  ],
  invite: ['Welcome to Masterpage', 'You have been invited. Choose a password to get started.', 'Join'],
  reset: [
    'Choose a new password',
    'This signs you out everywhere else, ends the links you made, and suspends your API tokens until you resume them.',
    'Save and sign in',
  ],
} as const;

/** Set-up, an invitation or a reset. The token is in the fragment, which keeps it out of the server's logs. */
export function LinkScreen(): ReactNode {
  const token = useLocation().hash.slice(1);
  const link = useQuery({
    queryKey: ['link', token],
    queryFn: () => send(api.POST('/api/links/inspect', { body: { token } })),
    staleTime: 'static',
  });
  if (link.isPending) return null;
  if (link.data !== undefined) return <LinkForm key={token} token={token} {...link.data} />;
  if (![400, 410].includes(problemOf(link.error).status)) {
    return (
      <Doorway title="The link could not be checked">
        <Loaded query={link}>{() => null}</Loaded>
      </Doorway>
    );
  }
  return (
    <Doorway title="This link does not work">
      <Stack>
        <Text size="sm">It has been used, has expired, or was cut short when it was copied.</Text>
        <Text size="sm" c="dimmed">
          Ask an administrator for a new one. If that is you, <RecoveryCommand />
        </Text>
        <Button component={Link} to="/" variant="default">
          Go to sign-in
        </Button>
      </Stack>
    </Doorway>
  );
}

function LinkForm({ token, kind, user }: Schemas['Link'] & { token: string }): ReactNode {
  const navigate = useNavigate();
  const [title, lead, action] = WORDS[kind];
  const form = useForm(
    { email: user?.email ?? '', name: user?.name ?? '', password: '' },
    ({ email, ...rest }) =>
      kind === 'setup'
        ? send(api.POST('/api/setup', { body: { token, email, ...rest } }))
        : send(api.POST('/api/links/accept', { body: { token, ...rest } })),
    (me) => {
      queryClient.setQueryData(['me'], me);
      return navigate('/', { replace: true });
    },
  );
  const required = { required: true, withAsterisk: false };
  return (
    <Doorway title={title}>
      <FormStack form={form}>
        <Text size="sm" c="dimmed" mt={-12}>
          {lead}
        </Text>
        {kind !== 'reset' && (
          <TextInput label="Your name" autoComplete="name" autoFocus {...required} {...form.field('name')} />
        )}
        <TextInput
          label="Email"
          inputMode="email"
          autoComplete="username"
          autoCapitalize="none"
          readOnly={user !== null}
          variant={user === null ? 'default' : 'filled'}
          {...required}
          {...form.field('email')}
        />
        <NewPasswordInput label="Password" autoFocus={kind === 'reset'} {...form.field('password')} />
        <ProblemAlert problem={form.problem} />
        <Button type="submit" loading={form.isPending}>
          {action}
        </Button>
      </FormStack>
    </Doorway>
  );
}
