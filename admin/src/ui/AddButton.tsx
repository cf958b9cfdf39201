import { Button, type ButtonProps } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';

/** Makes something new, here or on the screen at `to`. */
export function AddButton(props: ButtonProps & ({ onClick: () => void } | { to: string })): ReactNode {
  const plus = <IconPlus size={16} aria-hidden />;
  if ('to' in props) return <Button component={Link} leftSection={plus} {...props} />;
  return <Button leftSection={plus} {...props} />;
}
