/** What an export could not do, by kind. */
export const FINDINGS = {
  failed: 'Not exported, since the server failed to give them',
  unwritable: 'Not exported, since no file can have their name, or another has it',
  tooMany: 'Not followed, since links lead to more and more pages that the site does not list',
  guarded: 'Not exported, since a new visitor is refused them',
  scripted: 'Not exported, since these media files could run script as the site on a file server',
  brokenLinks: 'Links that lead nowhere, on the server too',
  forms: 'Forms, which need a server to be sent to',
  postbacks: 'Pages with postbacks, which need the server',
  search: 'Search boxes and other forms that ask a page with a query, which files ignore',
  queries: 'Links with a query, which files ignore',
  serverLinks: 'Links to the API or the admin',
  code: 'Made by code or for each visitor, and exported as one anonymous visit found them',
} as const;

export type FindingKind = keyof typeof FINDINGS;
export type FindingLists = Partial<Record<FindingKind, string[]>>;

export class Findings {
  /** Each subject with the first place where it was met. */
  readonly #byKind = new Map<FindingKind, Map<string, string>>();

  add(kind: FindingKind, subject: string, detail?: string): void {
    const subjects = this.#byKind.get(kind) ?? new Map<string, string>();
    if (!subjects.has(subject))
      subjects.set(subject, detail === undefined ? subject : `${subject} (${detail})`);
    this.#byKind.set(kind, subjects);
  }

  toLists(): FindingLists {
    return Object.fromEntries(
      [...this.#byKind].map(([kind, subjects]) => [kind, [...subjects.values()].sort()]),
    );
  }
}
