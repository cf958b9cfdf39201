import type { ReactNode } from 'react';
import type { Roles } from '../../app/shell/me';
import { useSiteNames } from '../../app/shell/site';
import { describeRoles } from './roles';

export function RoleList({ of }: { of: Roles }): ReactNode {
  const lines = describeRoles(of, useSiteNames());
  return lines.length === 0 ? 'No role' : lines.map((line, index) => <div key={index}>{line}</div>);
}
