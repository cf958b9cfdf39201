import { notifyFailure } from '../../ui/notify';
import { api, problemOf, send } from '../api/client';

/** Loads the admin afresh, so that nothing of this person's stays in memory. */
export async function signOut(): Promise<void> {
  try {
    await send(api.DELETE('/api/sign-ins/{id}', { params: { path: { id: 'current' } } }));
  } catch (error) {
    if (problemOf(error).status !== 401) {
      notifyFailure(error);
      return;
    }
  }
  location.assign(document.baseURI);
}
