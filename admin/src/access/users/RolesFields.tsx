import { CloseButton, Group, Input, NativeSelect, Radio, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { isAtLeast, type Role, type Roles, ROLES } from '../../app/shell/me';
import { type Site, useSiteNames, useSites } from '../../app/shell/site';
import { Aside } from '../../ui/DataTable';
import { RoleField } from './RoleField';
import { ROLE_WORDS } from './roles';

const CHOICES = ROLES.map((role) => ({ value: role, label: ROLE_WORDS[role].name }));

interface RolesProps {
  value: Roles;
  onChange: (changes: Partial<Roles>) => void;
}

/** A user's role on every site and on single ones. With one site, there is one role and how far it reaches. */
export function RolesFields({ value, onChange }: RolesProps): ReactNode {
  const [sites, nameOf] = [useSites(), useSiteNames()];
  const { role, siteRoles } = value;
  const held = Object.entries(siteRoles);
  const [hadOneRole] = useState(held.length === (role === null ? 1 : 0));
  const [only] = sites;
  if (hadOneRole && only !== undefined && sites.length === 1)
    return <OneRole site={only} {...{ value, onChange }} />;

  const give = (key: string, given: Role): void => onChange({ siteRoles: { ...siteRoles, [key]: given } });
  const others = sites.filter(({ key }) => !Object.hasOwn(siteRoles, key));
  return (
    <>
      <RoleField
        label="Role on every site, also those added later"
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

function OneRole({ site, value, onChange }: RolesProps & { site: Site }): ReactNode {
  const isEverywhere = value.role !== null;
  const held = value.role ?? value.siteRoles[site.key] ?? 'viewer';
  const give = (role: Role, everywhere: boolean): void =>
    onChange(everywhere ? { role, siteRoles: {} } : { role: null, siteRoles: { [site.key]: role } });
  return (
    <>
      <RoleField value={held} onChange={(next) => give(next ?? held, isEverywhere)} />
      <Radio.Group
        label="Where the role holds"
        value={isEverywhere ? 'every' : 'one'}
        onChange={(reach) => give(held, reach === 'every')}
      >
        <Stack gap="xs" mt={6}>
          <Radio value="one" label="This site only" description={site.name} />
          <Radio value="every" label="Every site" description="Also each site that is added later." />
        </Stack>
      </Radio.Group>
    </>
  );
}
