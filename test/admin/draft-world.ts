import { ApiError } from '../../admin/src/app/api/client.js';
import { Backup } from '../../admin/src/editors/drafts/backup.js';
import { DraftSession } from '../../admin/src/editors/drafts/draft-session.js';

export const refusal = (status, code, members = {}) =>
  new ApiError({ status, code, detail: code, ...members });

/** Its entries are its enumerable properties, as a browser's are. */
export class FakeStorage {
  getItem(key) {
    return this[key] ?? null;
  }

  setItem(key, value) {
    this[key] = value;
  }

  removeItem(key) {
    delete this[key];
  }
}

/** One person's editor, a server that checks versions as the API does, and between them a network run by hand. */
export class World {
  stored = { version: 1, source: 'top\nmiddle\nbottom', blocks: [{ html: 'first' }, { html: 'last' }] };
  /** Saves on their way there or back, oldest first. */
  calls = [];
  #tab;

  constructor() {
    globalThis.localStorage = new FakeStorage();
    this.#open(this.read());
  }

  get session() {
    return this.#tab.session;
  }

  read() {
    return { resource: this.stored, etag: `"${this.stored.version}"` };
  }

  write(changes) {
    const next = { ...this.stored, ...structuredClone(changes) };
    if (JSON.stringify(next) !== JSON.stringify(this.stored))
      this.stored = { ...next, version: next.version + 1 };
  }

  /** Lets the oldest save reach the server. Its answer is still to come. */
  arrive() {
    const [call] = this.calls;
    if (call === undefined || call.outcome !== undefined) return;
    const { resource: current, etag } = this.read();
    if (call.etag !== etag) call.outcome = refusal(412, 'version-conflict', { current, etag });
    else if (JSON.stringify(call.changes).includes('{{')) call.outcome = refusal(422, 'syntax-error');
    else {
      this.write(call.changes);
      call.outcome = this.read();
    }
  }

  /** Ends the oldest save with the server's answer, or with `failure` whether it has arrived or not. */
  answer(failure) {
    if (failure === undefined) this.arrive();
    const call = this.calls.shift();
    if (call === undefined || call.tab.isDead) return;
    const outcome = failure ?? call.outcome;
    (outcome instanceof Error ? call.reject : call.resolve)(outcome);
  }

  /** The tab is closed without warning, and another is opened. */
  crash() {
    this.#tab.isDead = true;
    this.#open(this.read());
  }

  /** Goes to another screen and back. The editor then opens on the cached copy, which may be old. */
  leaveAndReturn() {
    this.#tab.close();
    this.#open(this.#tab.cached);
  }

  refetch() {
    this.#tab.cached = this.read();
    this.session.adopt(this.read());
  }

  #open(cached) {
    const tab = { cached, isDead: false };
    const source = {
      fieldsOf: ({ source, blocks }) => ({ source, blocks }),
      save: (changes, etag) =>
        new Promise(
          (resolve, reject) => tab.isDead || this.calls.push({ tab, changes, etag, resolve, reject }),
        ),
    };
    const backup = new Backup('user', 'item');
    const write = backup.write.bind(backup);
    backup.write = (changes) => tab.isDead || write(changes);
    tab.session = new DraftSession(cached, source, backup, () => undefined);
    tab.close = tab.session.open();
    this.#tab = tab;
  }
}
