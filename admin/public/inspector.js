// Runs inside a sandboxed preview, where it outlines the placeholders that the server marked with comments.
// It talks to the admin by messages alone: see src/editors/preview/frame-messages.ts.
(() => {
  const COLOURS = ['#00749e', '#c2187a', '#8a6400', '#2b7a3d', '#6741d9', '#c2410c'];
  const LOST_COLOUR = '#c92a2a';
  const STYLE = `
    button { all: unset; position: absolute; box-sizing: border-box; cursor: pointer; pointer-events: auto;
      outline: 2px solid var(--colour); outline-offset: -2px; border-radius: 3px; }
    button.edit:not(:hover, :focus-visible, .selected) { outline: 1px dashed var(--colour); outline-offset: -1px; }
    button:hover, button:focus-visible, button.selected { background: color-mix(in srgb, var(--colour) 7%, transparent); }
    button:focus-visible { outline-width: 4px; outline-offset: -4px; }
    span { position: absolute; top: 0; left: var(--shift); padding: 0 6px; white-space: nowrap; color: #fff;
      background: var(--colour); font: 600 11px/18px system-ui, sans-serif; border-radius: 3px 0 3px 0; }
    button.edit span { left: auto; right: 0; border-radius: 0 3px; }
    button.lost { outline-width: 4px; background: color-mix(in srgb, var(--colour) 12%, transparent); }
    button.lost span { top: auto; bottom: 100%; font: 600 18px/28px system-ui, sans-serif; }
    button.wireframe span { top: var(--rise); border-radius: 3px; }
    button.edit:not(:hover, :focus-visible, .selected, .empty) span { opacity: 0; }`;

  const regions = JSON.parse(document.currentScript.dataset.regions).map((region) => ({ ...region }));
  const deepest = Math.max(0, ...regions.map(({ level }) => level));
  const tell = (message) => parent.postMessage(message, '*');
  const collapse = (text) => text.replace(/\s+/g, ' ');
  const layer = document.createElement('masterpage-outlines');
  const shadow = layer.attachShadow({ mode: 'open' });
  let view = { mode: 'off' };
  /** Where the admin knows the page to be. Telling it of a scroll that it asked for would echo between two frames. */
  let knownY = 0;

  const comments = document.createTreeWalker(document, NodeFilter.SHOW_COMMENT);
  while (comments.nextNode()) {
    const [, closing, index] = /^(\/?)masterpage:(\d+)$/.exec(comments.currentNode.data) ?? [];
    if (regions[index]) regions[index][closing ? 'end' : 'start'] = comments.currentNode;
  }
  const marked = regions
    .filter(({ start, end }) => start && end && !document.head.contains(start))
    .sort((a, b) => (a.start.compareDocumentPosition(b.start) & Node.DOCUMENT_POSITION_FOLLOWING ? -1 : 1));
  const describe = ({ layout, placeholder, level, filledBy, line, column, start, end }) => ({
    layout,
    placeholder,
    level,
    filledBy,
    line,
    column,
    isEmpty: start.nextSibling === end,
  });
  const isNamed = ({ layout, placeholder }, name) =>
    layout === name?.layout && placeholder === name.placeholder;
  const isShown = (region) =>
    view.mode === 'wireframe' ||
    (view.mode === 'edit' && region.layout === view.layout) ||
    (view.mode === 'lost' && view.lost.some((name) => isNamed(region, name)));
  const isSelected = (region) => isNamed(region, view.selected);

  function boxOf({ start, end }) {
    const range = new Range();
    range.setStartAfter(start);
    range.setEndBefore(end);
    return range.getBoundingClientRect();
  }

  /** An empty placeholder takes no room, so it is lent some. Inner ones go first, and may fill the outer. */
  function makeRoom() {
    for (const region of marked) region.filler?.remove();
    for (const region of marked.toReversed()) {
      region.filler = undefined;
      if (!isShown(region) || boxOf(region).height > 0) continue;
      region.filler = document.createElement('masterpage-space');
      region.filler.style.cssText = 'display: block; min-width: 120px; min-height: 44px';
      region.end.before(region.filler);
    }
  }

  /** The text or the image under a click on an outline, by which the admin finds its place in an editor. */
  function wordsAt(region, { clientX: x, clientY: y, detail }) {
    if (detail === 0) return undefined;
    layer.hidden = true;
    const image = document.elementFromPoint(x, y)?.closest('img');
    const caret = document.caretPositionFromPoint?.(x, y) ?? document.caretRangeFromPoint(x, y);
    layer.hidden = false;
    if (image?.alt) return { text: collapse(image.alt).trim(), offset: 0, occurrence: 0 };
    const node = caret?.offsetNode ?? caret?.startContainer;
    const text = node instanceof Text ? collapse(node.data).trim() : '';
    if (text === '') return undefined;
    const walker = document.createTreeWalker(document, NodeFilter.SHOW_TEXT);
    walker.currentNode = region.start;
    let occurrence = 0;
    while (walker.nextNode() && walker.currentNode !== node)
      if (collapse(walker.currentNode.data).trim() === text) occurrence++;
    const before = node.data.slice(0, caret.offset ?? caret.startOffset);
    return { text, offset: collapse(before).trimStart().length, occurrence };
  }

  function createOutline(region) {
    const button = document.createElement('button');
    const label = button.appendChild(document.createElement('span'));
    label.textContent =
      view.mode === 'wireframe' ? `${region.layout} › ${region.placeholder}` : region.placeholder;
    button.classList.add(view.mode);
    button.classList.toggle('empty', region.filler !== undefined);
    button.inert = view.mode === 'lost';
    button.style.setProperty('--colour', button.inert ? LOST_COLOUR : COLOURS[region.level % COLOURS.length]);
    button.addEventListener('click', (event) =>
      tell({ type: 'select', region: describe(region), words: wordsAt(region, event) }),
    );
    return button;
  }

  function place() {
    const origin = layer.getBoundingClientRect();
    const corners = [];
    for (const region of marked.filter(({ outline }) => outline)) {
      const box = boxOf(region);
      // Outer layouts stand further out, so that boxes of the same size can be told apart.
      const margin = 3 + (view.mode === 'edit' ? 0 : 3 * Math.min(3, deepest - region.level));
      const left = Math.max(0, box.left - origin.left - margin);
      const top = Math.max(0, box.top - origin.top - margin);
      const right = Math.min(box.right - origin.left + margin, document.documentElement.clientWidth);
      const { style, firstChild: label } = region.outline;
      Object.assign(style, {
        left: `${left}px`,
        top: `${top}px`,
        width: `${right - left}px`,
        height: `${box.height + 2 * margin}px`,
      });
      style.display = box.width + box.height > 0 ? '' : 'none';
      // A label steps aside for one that is already in its corner.
      const inTheWay = corners.filter((corner) => Math.abs(corner.top - top) < 18 && corner.left <= left);
      const shift = Math.max(0, ...inTheWay.map((corner) => corner.right + 2 - left));
      // It stands above the text where there is room.
      style.setProperty('--rise', `${-Math.min(14, top)}px`);
      style.setProperty('--shift', `${shift}px`);
      corners.push({ top, left, right: left + shift + label.offsetWidth });
    }
  }

  function show(next) {
    const redraw = next.mode !== view.mode || next.layout !== view.layout;
    const reveal =
      next.scrollY === undefined && JSON.stringify(next.selected) !== JSON.stringify(view.selected);
    view = next;
    if (redraw) {
      makeRoom();
      for (const region of marked) region.outline = isShown(region) ? createOutline(region) : undefined;
      const style = Object.assign(document.createElement('style'), { textContent: STYLE });
      shadow.replaceChildren(style, ...marked.flatMap(({ outline }) => outline ?? []));
    }
    for (const region of marked) region.outline?.classList.toggle('selected', isSelected(region));
    place();
    if (next.scrollY !== undefined) {
      scrollTo({ top: next.scrollY, behavior: 'instant' });
      knownY = scrollY;
    }
    const lost =
      redraw && next.mode === 'lost' ? marked.find(isShown)?.outline.getBoundingClientRect() : undefined;
    if (lost?.bottom > innerHeight) scrollBy({ top: lost.top - innerHeight / 2, behavior: 'instant' });
    const box = reveal ? marked.find(isSelected)?.outline?.getBoundingClientRect() : undefined;
    if (box && (box.bottom < 0 || box.top > innerHeight - 40)) scrollBy({ top: box.top - 80 });
  }

  layer.style.cssText = 'position: absolute; top: 0; left: 0; z-index: 2147483647; pointer-events: none';
  document.documentElement.append(layer);
  new ResizeObserver(place).observe(document.body);
  addEventListener('resize', place);
  // Sticky and fixed parts move within the page as it scrolls.
  addEventListener('scrollend', place);
  addEventListener('message', ({ source, data }) => source === parent && show(data));
  addEventListener('scroll', () => scrollY !== knownY && tell({ type: 'scroll', y: (knownY = scrollY) }), {
    passive: true,
  });
  // Following a link would leave the preview for the live site.
  addEventListener('click', (event) => event.target.closest?.('a[href]') && event.preventDefault(), true);
  addEventListener('submit', (event) => event.preventDefault(), true);
  addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || !['s', 'k'].includes(key)) return;
    event.preventDefault();
    tell({ type: key === 's' ? 'save' : 'palette' });
  });
  tell({ type: 'ready', regions: marked.map(describe) });
})();
