import { Radio, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { hasRole, type Role, ROLES, useMe } from '../shell/me';
import { ROLE_WORDS } from './roles';

/** Offers no role above one's own. */
export function RoleField({ value, onChange }: { value: Role; onChange: (role: Role) => void }): ReactNode {
  const me = useMe();
  return (
    <Radio.Group label="Role" value={value} onChange={onChange}>
      <Stack gap="xs" mt={6}>
        {ROLES.filter((role) => hasRole(me, role)).map((role) => (
          <Radio key={role} value={role} label={ROLE_WORDS[role].name} description={ROLE_WORDS[role].may} />
        ))}
      </Stack>
    </Radio.Group>
  );
}
