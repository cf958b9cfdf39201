import { Modal, Text } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { useQuery } from '@tanstack/react-query';
import { api, ApiError, send, SIGNED_OUT } from '../api/client';
import { queryClient } from '../api/queries';
import { Doorway } from '../ui/Doorway';
import { Loaded } from '../ui/Loaded';
import { type Me, MeContext } from './me';
import { SignInForm } from './SignInForm';

async function findMe(): Promise<Me | null> {
  try {
    return await send(api.GET('/api/me'));
  } catch (error) {
    if (error instanceof ApiError && error.problem.status === 401) return null;
    throw error;
  }
}

/** Shows its children to someone who is signed in. When a sign-in ends they stay mounted, with all that was typed. */
export function SignInGate({ children }: { children: ReactNode }): ReactNode {
  const query = useQuery({ queryKey: ['me'], queryFn: findMe });
  const [known, setKnown] = useState<Me>();
  const me = query.data ?? known;
  if (me !== known) setKnown(me);
  useWindowEvent(SIGNED_OUT, () => queryClient.setQueryData(['me'], null));

  const onSignedIn = (next: Me): void => {
    // What is on screen belongs to whoever was signed in before.
    if (known !== undefined && next.user?.id !== known.user?.id) location.reload();
    queryClient.setQueryData(['me'], next);
    void queryClient.invalidateQueries();
  };
  if (me === undefined) {
    return (
      <Doorway title="Sign in">
        <Loaded query={query}>{() => <SignInForm onSignedIn={onSignedIn} />}</Loaded>
      </Doorway>
    );
  }
  return (
    <MeContext value={me}>
      {children}
      <Modal
        opened={query.data === null}
        onClose={() => undefined}
        withCloseButton={false}
        title="Your sign-in has ended"
        zIndex={1000}
        size="sm"
      >
        <Text size="sm" c="dimmed" mb="md">
          Sign in again to go on. Nothing you typed is lost.
        </Text>
        <SignInForm email={me.user?.email} onSignedIn={onSignedIn} />
      </Modal>
    </MeContext>
  );
}
