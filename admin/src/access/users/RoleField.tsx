import { Radio, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { isAtLeast, type Role, ROLES } from '../../app/shell/me';
import { ROLE_WORDS } from './roles';

interface RoleFieldProps {
  label?: string;
  value: Role | null;
  /** The highest to offer. */
  most?: Role | null;
  /** What having none means. Without it, that is not offered. */
  none?: string | undefined;
  onChange: (role: Role | null) => void;
}

export function RoleField({
  label = 'Role',
  value,
  most = 'administrator',
  none,
  onChange,
}: RoleFieldProps): ReactNode {
  return (
    <Radio.Group
      label={label}
      value={value ?? 'none'}
      onChange={(chosen) => onChange(ROLES.find((role) => role === chosen) ?? null)}
    >
      <Stack gap="xs" mt={6}>
        {none !== undefined && <Radio value="none" label="None" description={none} />}
        {ROLES.filter((role) => isAtLeast(most, role)).map((role) => (
          <Radio key={role} value={role} label={ROLE_WORDS[role].name} description={ROLE_WORDS[role].may} />
        ))}
      </Stack>
    </Radio.Group>
  );
}
