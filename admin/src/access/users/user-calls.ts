import { api, type Schemas, send, sendTagged } from '../../app/api/client';
import { queryClient } from '../../app/api/queries';
import { isSame } from '../../editors/drafts/merge';
import { describeRoles } from './roles';

export type User = Schemas['User'];

const SETTINGS = ['name', 'role', 'siteRoles', 'disabled'] as const;

/** The list gives no ETags. The one read here stands for what is on screen only if the settings are the same. */
async function paramsFor(user: User): Promise<{ path: { id: string }; header: { 'If-Match': string } }> {
  const path = { id: user.id };
  const { resource, etag } = await sendTagged(api.GET('/api/users/{id}', { params: { path } }));
  if (SETTINGS.every((setting) => isSame(resource[setting], user[setting])))
    return { path, header: { 'If-Match': etag } };
  await queryClient.invalidateQueries();
  const roles = describeRoles(resource, (key) => key)
    .join(', ')
    .toLowerCase();
  throw new Error(
    `${user.name} was changed meanwhile, and is now ${resource.status} ${roles === '' ? 'with no role' : `as ${roles}`}. Try again if you still want this.`,
  );
}

export async function updateUser(user: User, body: Schemas['UpdateUser']): Promise<User> {
  return send(api.PATCH('/api/users/{id}', { params: await paramsFor(user), body }));
}

export async function removeUser(user: User): Promise<void> {
  await send(api.DELETE('/api/users/{id}', { params: await paramsFor(user) }));
}
