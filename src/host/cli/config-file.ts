import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { codeOf, describeError, StartupError } from '../../platform/database/startup-error.js';
import type { MasterpageConfig } from '../mount/options.js';

const USUAL_NAMES = ['masterpage.config.js', 'masterpage.config.mjs'];

/** The default export of the named file, or of the usual one in the working folder. Undefined if there is neither. */
export async function loadConfig(named: string | undefined): Promise<MasterpageConfig | undefined> {
  const given = named ?? USUAL_NAMES.find((name) => existsSync(name));
  if (given === undefined) return undefined;
  const file = resolve(given);
  if (!existsSync(file)) throw new StartupError(`The config file ${file} does not exist.`);
  let config: unknown;
  try {
    ({ default: config } = (await import(pathToFileURL(file).href)) as { default?: unknown });
  } catch (error) {
    const isTypeScript = codeOf(error) === 'ERR_UNKNOWN_FILE_EXTENSION';
    const cause = isTypeScript ? 'Compile it to JavaScript first.' : describeError(error);
    throw new StartupError(`The config file ${file} cannot be loaded. ${cause}`, { cause: error });
  }
  if (typeof config === 'object' && config !== null) return config;
  throw new StartupError(`The config file ${file} must have an object as its default export.`);
}
