// Each writer makes one round of its kind of change on a node, and tells the witness how to find it again.
import { randomBytes, randomInt } from 'node:crypto';
import { contentsWith, DRAFT_MARK, editMark, FORM_PATH, generationMark, newPage } from './site.js';

export const KINDS = ['save', 'draft', 'publish', 'new page', 'release', 'rollback', 'submission', 'upload'];

const UPLOAD_BYTES = 20_000;

export class Writers {
  #serial = 0;
  #submissions = new Map();

  constructor({ site, witness }) {
    Object.assign(this, { site, witness });
  }

  /** Publishes a page, and leaves a draft on top. Nobody else may be editing that page. */
  async edit(node, page) {
    const mark = editMark(++this.#serial);
    await page.edits.change(node, mark, () => this.#save('publish', node, page, mark, { publish: true }));
    await this.#leaveDraft(node, page);
  }

  /** Gives all the released items the next generation, and at times takes it back. One round at a time. */
  async release(node) {
    const { released, generations } = this.site;
    const [before, mark] = [generations.certain, generationMark(++this.#serial)];
    for (const item of released) if (!(await this.#save('save', node, item, mark))) return;

    const body = { items: released.map(({ type, id }) => ({ type, id })), name: mark, publish: true };
    const release = await generations.change(node, mark, () =>
      this.#goLive('release', node, 201, '/api/releases', body),
    );
    await this.#leaveDraft(node, released[randomInt(released.length)]);
    if (release === undefined || before === undefined || randomInt(2) > 0) return;
    await generations.change(node, before, () =>
      this.#goLive('rollback', node, 200, `/api/releases/${release.id}/rollback`),
    );
  }

  async addPage(node) {
    const mark = editMark(++this.#serial);
    const path = `/added/${this.#serial}`;
    if (await this.#call(node, 201, 'POST', '/api/pages', newPage(path, contentsWith(mark))))
      this.#note('new page', node, path, mark);
  }

  async submit(node) {
    const { id, fields } = this.site.form;
    const name = `submission-${++this.#serial}.`;
    const post = new URLSearchParams({ 'mp-form': id, [fields[0].key]: name });
    if ((await this.witness.ask(node, 303, 'POST', FORM_PATH, post)) === undefined) return;
    const isFoundOn = async (server) => (await this.#submissionsOn(server)).includes(name);
    this.witness.writes.push({ kind: 'submission', node, name, isFoundOn });
  }

  async upload(node) {
    const text = randomBytes(UPLOAD_BYTES / 2).toString('hex');
    const file = await this.#call(
      node,
      201,
      'POST',
      `/api/media?name=${++this.#serial}.txt`,
      Buffer.from(text),
    );
    if (file) this.#note('upload', node, file.url, text);
  }

  #leaveDraft(node, item) {
    return this.#save('draft', node, item, `${DRAFT_MARK}-${++this.#serial}.`);
  }

  async #save(kind, node, { type, id, fieldsWith }, mark, more) {
    const path = `/api/${type}s/${id}`;
    const saved = await this.#call(node, 200, 'PATCH', path, { ...fieldsWith(mark), ...more });
    if (saved) this.#note(kind, node, `${path}/revisions/${saved.revision}`, mark);
    return saved;
  }

  async #goLive(kind, node, status, path, body) {
    const release = await this.#call(node, status, 'POST', path, body);
    if (release) this.#note(kind, node, `/api/releases/${release.id}`, release.releasedAt);
    return release;
  }

  async #call(...request) {
    const text = await this.witness.ask(...request);
    return text && JSON.parse(text);
  }

  /** The write is there if the answer at `path` holds `text`. An unpublished save may also have given way to a later one. */
  #note(kind, node, path, text) {
    const isFoundOn = async (server) => {
      const answer = await server.send('GET', path);
      if (answer.ok) return answer.text.includes(text);
      return ['draft', 'save'].includes(kind) && answer.text.includes('a later save by the same person');
    };
    this.witness.writes.push({ kind, node, name: path, isFoundOn });
  }

  async #submissionsOn(server) {
    if (!this.#submissions.has(server))
      this.#submissions.set(server, server.send('GET', `/api/forms/${this.site.form.id}/submissions.csv`));
    return (await this.#submissions.get(server)).text;
  }
}
