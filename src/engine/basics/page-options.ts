export const SESSION_MODES = ['none', 'read-only', 'read-write'] as const;
export const CLIENT_ID_MODES = ['predictable', 'static'] as const;

/** Those that every browser reads, and that leave ASCII as it is. */
export const RESPONSE_ENCODINGS = [
  'utf-8',
  'windows-1250',
  'windows-1251',
  'windows-1252',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'windows-874',
  'iso-8859-1',
  'iso-8859-2',
  'iso-8859-15',
  'koi8-r',
  'shift_jis',
  'euc-jp',
  'euc-kr',
  'gbk',
  'gb18030',
  'big5',
] as const;

export type ClientIdMode = (typeof CLIENT_ID_MODES)[number];

export interface PageOptions {
  readonly session: (typeof SESSION_MODES)[number];
  /** Keeps visitors' input that looks like markup away from code. */
  readonly validateRequest: boolean;
  /** One of the site's themes. */
  readonly theme: string | null;
  readonly encoding: (typeof RESPONSE_ENCODINGS)[number];
  readonly clientIdMode: ClientIdMode;
}

export const DEFAULT_PAGE_OPTIONS: PageOptions = {
  session: 'read-write',
  validateRequest: true,
  theme: null,
  encoding: 'utf-8',
  clientIdMode: 'predictable',
};

/** For options that come from code, which may be JavaScript. Says what is wrong with them, if anything. */
export function problemWithOptions(options: Partial<PageOptions>): string | undefined {
  const choices = {
    session: SESSION_MODES,
    validateRequest: [true, false],
    encoding: RESPONSE_ENCODINGS,
    clientIdMode: CLIENT_ID_MODES,
  };
  for (const [key, allowed] of Object.entries<readonly unknown[]>(choices)) {
    const value = options[key as keyof PageOptions];
    if (value !== undefined && !allowed.includes(value))
      return `The page option "${key}" is one of ${allowed.join(', ')}, not "${String(value)}".`;
  }
  return undefined;
}
