import { Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Doorway } from '../../ui/Doorway';
import { api, send } from '../api/client';
import type { Me } from './me';
import { RecoveryCommand } from './RecoveryCommand';
import { SignInForm } from './SignInForm';

export function SignInScreen({ onSignedIn }: { onSignedIn: (me: Me) => void }): ReactNode {
  const setup = useQuery({ queryKey: ['setup'], queryFn: () => send(api.GET('/api/setup')) });
  // The form stays even then: those invited with the admin token can sign in before there is an administrator.
  return (
    <Doorway title="Sign in">
      <Stack gap="lg">
        {setup.data?.needed === true && (
          <Stack gap={6} p="sm" bdrs="md" bg="var(--surface-sunken)" role="note">
            <Text size="sm" fw={600}>
              There is no administrator yet
            </Text>
            <Text size="sm">
              Open the set-up link that the server printed when it started. For a new one, <RecoveryCommand />
            </Text>
          </Stack>
        )}
        <SignInForm onSignedIn={onSignedIn} />
        <Text size="xs" c="dimmed">
          No password? Ask an administrator for a reset link.
        </Text>
      </Stack>
    </Doorway>
  );
}
