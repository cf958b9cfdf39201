import { CloseButton, Group, Input, NativeSelect, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { isAtLeast, type Role, type Roles, ROLES } from '../shell/me';
import { useSiteNames, useSites } from '../shell/site';
import { Aside } from '../ui/DataTable';
import { RoleField } from './RoleField';
import { ROLE_WORDS } from './roles';

const CHOICES = ROLES.map((role) => ({ value: role, label: ROLE_WORDS[role].name }));

/** A user's role on every site and on single ones. With one site there is only "the role". */
export function RolesFields({
  value,
  onChange,
}: {
  value: Roles;
  onChange: (changes: Partial<Roles>) => void;
}): ReactNode {
  const [sites, nameOf] = [useSites(), useSiteNames()];
  const { role, siteRoles } = value;
  const held = Object.entries(siteRoles);
  const [wasPlain] = useState(role !== null && held.length === 0);
  if (wasPlain && sites.length < 2)
    return <RoleField value={role} onChange={(next) => onChange({ role: next })} />;

  const give = (key: string, given: Role): void => onChange({ siteRoles: { ...siteRoles, [key]: given } });
  const others = sites.filter(({ key }) => !Object.hasOwn(siteRoles, key));
  return (
    <>
      <RoleField
        label="Role on every site"
        none="Sees only the sites chosen below."
        value={role}
        onChange={(next) => onChange({ role: next })}
      />
      <Input.Wrapper
        label="Roles on single sites"
        labelElement="div"
        description="On each site, the higher of the two roles holds."
      >
        <Stack gap="xs" mt={6}>
          {held.map(([key, own]) => (
            <Group key={key} gap="xs" wrap="nowrap">
              <Text component="div" size="sm" flex={1} miw={0} style={{ overflowWrap: 'anywhere' }}>
                {nameOf(key)}
                {isAtLeast(role, own) && <Aside>Adds nothing to the role on every site</Aside>}
              </Text>
              <NativeSelect
                aria-label={`Role on ${nameOf(key)}`}
                data={CHOICES}
                value={own}
                onChange={({ target }) => give(key, target.value as Role)}
              />
              <CloseButton
                aria-label={`Remove the role on ${nameOf(key)}`}
                onClick={() =>
                  onChange({ siteRoles: Object.fromEntries(held.filter(([other]) => other !== key)) })
                }
              />
            </Group>
          ))}
          {others.length > 0 && (
            <NativeSelect
              aria-label="Add a site"
              data={[
                { value: '', label: 'Add a site…' },
                ...others.map(({ key, name }) => ({ value: key, label: name })),
              ]}
              value=""
              onChange={({ target }) => give(target.value, 'editor')}
            />
          )}
        </Stack>
      </Input.Wrapper>
    </>
  );
}
