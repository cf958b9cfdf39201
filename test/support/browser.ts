import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';

const { chromium } = await globalThis.loadNatively('playwright-core');

/** The headless shell comes first, as it is the quickest. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
];

/** Without these, Chromium calls its maker's servers at every start. */
const FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];

/** A frame in a process of its own can miss a click just after it has moved. Its origin stays as separate as ever. */
const ONE_PROCESS_PER_TAB = '--disable-site-isolation-trials';

/** A tab lives for seconds, which is too short for optimised code to repay its compiling, or for memory to matter. */
const SHORT_LIVED_TABS = '--js-flags=--no-turbofan --no-maglev --min-semi-space-size=32';

/** A headless Chromium with a new, empty profile. The caller closes it. */
export async function launchBrowser(): Promise<Browser> {
  const args = [...FLAGS, ONE_PROCESS_PER_TAB, SHORT_LIVED_TABS];
  return chromium.launch({ executablePath: await findBrowser(), args });
}

/** CHROME_PATH, else a browser on PATH, else the Linux build that ships inside @sparticuz/chromium. */
async function findBrowser(): Promise<string> {
  const { CHROME_PATH, PATH = '' } = process.env;
  if (CHROME_PATH) {
    if (isExecutable(CHROME_PATH)) return CHROME_PATH;
    throw new Error(`CHROME_PATH is "${CHROME_PATH}", which is not an executable file.`);
  }

  const folders = PATH.split(delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const found = NAMES.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(
    isExecutable,
  );
  if (found !== undefined) return found;

  if (process.platform !== 'linux' || process.arch !== 'x64')
    throw new Error('Browser tests need Chrome or Chromium. Put one on PATH, or set CHROME_PATH to it.');
  const { default: packaged } = await import('@sparticuz/chromium');
  return packaged.executablePath();
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
