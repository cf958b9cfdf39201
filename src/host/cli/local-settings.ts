import { loadSettings, type Settings } from '../../platform/settings/settings.js';
import type { Terminal } from './terminal.js';

/** For a command that goes straight to the database. Whoever has named a server may take it for that one's. */
export function loadLocalSettings({ warn }: Terminal): Settings {
  const settings = loadSettings(warn);
  const { remoteUrl, databaseUrl, dataFolder } = settings;
  const database = databaseUrl === undefined ? `in ${dataFolder}` : 'of DATABASE_URL';
  if (remoteUrl !== undefined) warn(`This command uses the database ${database}, and not MASTERPAGE_URL.`);
  return settings;
}
