import { Button, PasswordInput, Stack, Text, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { api, send } from '../../app/api/client';
import { useMe } from '../../app/shell/me';
import { FormStack } from '../../ui/FormStack';
import { notifyDone } from '../../ui/notify';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { Screen } from '../../ui/Screen';
import { useForm } from '../../ui/use-form';
import { RoleList } from '../users/RoleList';
import { ROLE_WORDS } from '../users/roles';
import { NewPasswordInput } from './NewPasswordInput';
import { SignIns } from './SignIns';

export function AccountScreen(): ReactNode {
  const me = useMe();
  const { label, user } = me;
  const role = Object.keys(me.siteRoles).length === 0 ? me.role : null;
  const [changes, setChanges] = useState(0);
  return (
    <Screen title="Your account" lead={[label, user?.email].filter(Boolean).join(' · ')}>
      <Stack gap={40}>
        <section>
          <Title order={2}>Role</Title>
          <Text component="div" size="sm" mt={4}>
            {role === null ? <RoleList of={me} /> : `${ROLE_WORDS[role].name}. ${ROLE_WORDS[role].may}`}
          </Text>
        </section>
        <section>
          <Title order={2}>Password</Title>
          <Text size="sm" mt={4} mb="sm" maw={560}>
            A new password shuts out anyone who knew the old one. It ends your other sign-ins and the
            invitations and preview links you made, and suspends your API tokens until you resume them.
          </Text>
          <PasswordForm key={changes} email={user?.email} onChanged={() => setChanges(changes + 1)} />
        </section>
        <section>
          <Title order={2} mb="sm">
            Where you are signed in
          </Title>
          {user !== null && <SignIns userId={user.id} />}
        </section>
      </Stack>
    </Screen>
  );
}

function PasswordForm({ email, onChanged }: { email: string | undefined; onChanged: () => void }): ReactNode {
  const form = useForm(
    { currentPassword: '', password: '' },
    (body) => send(api.POST('/api/me/password', { body })),
    () => {
      notifyDone('Your password is changed, and your other sign-ins have ended.');
      onChanged();
    },
  );
  return (
    <FormStack form={form} maw={380}>
      {/* Tells a password manager whose password this is. */}
      <input hidden readOnly autoComplete="username" value={email} />
      <PasswordInput
        label="Current password"
        autoComplete="current-password"
        required
        {...form.field('currentPassword')}
      />
      <NewPasswordInput label="New password" {...form.field('password')} />
      <ProblemAlert problem={form.problem} />
      <Button type="submit" loading={form.isPending} style={{ alignSelf: 'start' }}>
        Change password
      </Button>
    </FormStack>
  );
}
