import { Button, PasswordInput, Text, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { FormStack } from '../../ui/FormStack';
import { ProblemAlert } from '../../ui/ProblemAlert';
import { useForm } from '../../ui/use-form';
import { api, send } from '../api/client';
import type { Me } from './me';

export function SignInForm({
  email,
  onSignedIn,
}: {
  email?: string;
  onSignedIn: (me: Me) => void;
}): ReactNode {
  const form = useForm(
    { email: email ?? '', password: '' },
    (body) => send(api.POST('/api/sign-ins', { body })),
    onSignedIn,
  );
  return (
    <FormStack form={form}>
      <TextInput
        label="Email"
        inputMode="email"
        autoComplete="username"
        autoCapitalize="none"
        autoFocus={email === undefined}
        required
        {...form.field('email')}
      />
      <PasswordInput
        label="Password"
        autoComplete="current-password"
        data-autofocus
        required
        {...form.field('password')}
      />
      <ProblemAlert problem={form.problem} />
      {form.problem?.code === 'too-many-attempts' && (
        <Text size="sm">A reset link from an administrator works without the wait.</Text>
      )}
      <Button type="submit" loading={form.isPending}>
        Sign in
      </Button>
    </FormStack>
  );
}
