/**
 * What a site of two layouts and a few pages must do, written without the server's code. Placeholders are
 * numbers here, with names kept apart. A version of an item is an immutable object; `edit` is shared by the
 * copies that a move makes of it.
 *
 * layout: { edit, slots: [slot], fills: slot }   (`fills` on the child only)
 * page:   { edit, layout: 'root' | 'child', contents: { [slot]: [block] } }
 */
export class SiteModel {
  /** By slot: { layout, name, mergedInto }. */
  slots = [];
  /** By 'root', 'child' or a path: { draft, live, history: Map of revision number to version }. */
  items = {};
  /** { id, moved: [{ key, from, to }], copied: [[original, copy]] } */
  releases = [];
  edits = 0;

  get paths() {
    return Object.keys(this.items).filter((key) => key.startsWith('/'));
  }

  slotNamed(layout, name) {
    const found = this.slots.findIndex((slot) => slot.layout === layout && slot.name === name);
    return found >= 0 ? found : this.slots.push({ layout, name }) - 1;
  }

  nameOf(slot) {
    return this.slots[slot].name;
  }

  /** The slots that a page's draft can fill. */
  fillable(layout) {
    const { draft, live } = this.items[layout];
    return [...new Set([...draft.slots, ...live.slots])];
  }

  sourceOf({ edit, slots, fills }) {
    const markup = `v${edit}${slots.map((slot) => `({{placeholder "${this.nameOf(slot)}"}})`).join('')}`;
    return fills === undefined ? markup : `{{#content "${this.nameOf(fills)}"}}${markup}{{/content}}`;
  }

  /** Undefined for a page that is not live. */
  served(path) {
    const page = this.items[path].live;
    if (page === undefined) return undefined;
    const frame = ({ edit, slots }, inside) => `v${edit}${slots.map((slot) => `(${inside(slot)})`).join('')}`;
    const own = frame(this.items[page.layout].live, (slot) => (page.contents[slot] ?? []).join(''));
    if (page.layout === 'root') return own;
    return frame(this.items.root.live, (slot) => (slot === this.items.child.live.fills ? own : ''));
  }

  /** An old version as it is restored: with each merged slot replaced by the one it became. */
  today(version) {
    const follow = (slot, apart = []) => {
      const next = this.slots[slot].mergedInto;
      return next === undefined || apart.includes(next) ? slot : follow(next, apart);
    };
    if (version.contents !== undefined) {
      const merged = Object.keys(version.contents)
        .map(Number)
        .filter((slot) => follow(slot) !== slot);
      return moved(
        version,
        merged.map((slot) => [slot, follow(slot)]),
      );
    }
    const taken = [...version.slots];
    const slots = version.slots.map((slot) => taken[taken.push(follow(slot, taken)) - 1]);
    return { ...version, slots, fills: version.fills === undefined ? undefined : follow(version.fills) };
  }

  /** The pages whose content `next` (live versions by key) would take out of view. */
  stranded(next, drafts) {
    const hidden = (page, layouts) =>
      Object.keys(page.contents)
        .map(Number)
        .filter((slot) => !layouts[page.layout].slots.includes(slot));
    const before = { root: this.items.root.live, child: this.items.child.live };
    return this.paths.filter((path) => {
      const [previous, page, draft] = [this.items[path].live, next[path], drafts[path]];
      const accepted = previous === undefined ? [] : hidden(previous, before);
      const lostByDraft = hidden(draft, next).filter(
        (slot) =>
          before[draft.layout].slots.includes(slot) && !this.items[draft.layout].draft.slots.includes(slot),
      );
      const lostLive =
        page === undefined
          ? []
          : hidden(page, next).filter(
              (slot) => !accepted.includes(slot) || before[page.layout].slots.includes(slot),
            );
      return lostByDraft.length + lostLive.length > 0;
    });
  }

  pointers(which) {
    return Object.fromEntries(Object.entries(this.items).map(([key, item]) => [key, item[which]]));
  }

  /** Adopts new pointers, and remembers the release. */
  commit(id, live, drafts, copied) {
    const moved = Object.keys(live).filter((key) => live[key] !== this.items[key].live);
    this.releases.push({
      id,
      copied,
      moved: moved.map((key) => ({ key, from: this.items[key].live, to: live[key] })),
    });
    for (const [key, item] of Object.entries(this.items))
      Object.assign(item, { live: live[key], draft: drafts[key] });
  }
}

/** A copy of the page with blocks moved between slots, or the page itself if it has none to move. */
export function moved(page, moves) {
  const filled = moves.filter(([from]) => from in page.contents);
  if (filled.length === 0) return page;
  const contents = { ...page.contents };
  for (const [from] of filled) delete contents[from];
  for (const [from, to] of filled) contents[to] = [...(contents[to] ?? []), ...page.contents[from]];
  return { ...page, contents };
}
