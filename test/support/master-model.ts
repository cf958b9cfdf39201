/** Random chains of masters, and what the five rules say they must render. Shares no code with the engine. */
import fc from 'fast-check';

const NAMES = ['main', 'aside', 'head', 'Größe'];
const same = (a, b) => a.toLowerCase() === b.toLowerCase();

/** A chain is a list of levels, root first. Markup is a list of text, `{name, fallback}` and `{count}`. */
export const masterChains = fc
  .tuple(fc.integer({ min: 1, max: 6 }), fc.infiniteStream(fc.nat(999)))
  .map(([depth, stream]) => {
    const pick = (bound) => stream.next().value % bound;
    const respell = (name) => (pick(2) ? name : name.toLowerCase());
    let texts = 0;

    function markup(level, nesting) {
      return Array.from({ length: pick(4) }, () => {
        const name = NAMES[pick(NAMES.length)];
        if (pick(5) === 0 && level.count === undefined) {
          level.count = pick(4);
          for (let number = 1; number <= level.count; number++)
            level.names.push(`ContentPlaceHolder${number}`);
          return { count: level.count };
        }
        if (pick(3) === 0 || level.names.includes(name)) return `t${texts++};`;
        level.names.push(name);
        return { name, fallback: nesting < 3 && pick(2) ? markup(level, nesting + 1) : [] };
      });
    }
    const fillsFor = (master, body) =>
      master.names
        .filter(() => pick(4) > 0)
        .map((name) => [respell(name), body()])
        .sort(() => pick(3) - 1);

    const levels = [];
    for (let index = 0; index < depth; index++) {
      const level = { names: [] };
      if (index === 0) level.markup = [...markup(level, 0), ...markup(level, 0)];
      else level.fills = fillsFor(levels[index - 1], () => markup(level, 0));
      levels.push(level);
    }
    return { levels, page: { fills: fillsFor(levels.at(-1), () => (pick(4) ? [`p${texts++};`] : [])) } };
  });

export function expectedHtml({ levels, page }) {
  const owners = [...levels, page];
  const slot = (name, fallback, index) => {
    const fill = owners[index + 1].fills.find(([filled]) => same(filled, name));
    return fill ? show(fill[1], index + 1) : show(fallback, index);
  };
  const show = (markup, index) =>
    markup
      .map((part) => {
        if (typeof part === 'string') return part;
        if (part.name) return slot(part.name, part.fallback, index);
        return Array.from(
          { length: part.count },
          (_, n) => `(${slot(`ContentPlaceHolder${n + 1}`, [`d${n + 1}`], index)})`,
        ).join('');
      })
      .join('');
  return `<html>${show(levels[0].markup, 0)}</html>`;
}

function sourceOf(markup) {
  return markup
    .map((part) => {
      if (typeof part === 'string') return part;
      if (part.name) return `{{#placeholder "${part.name}"}}${sourceOf(part.fallback)}{{/placeholder}}`;
      return '{{#placeholders}}({{#placeholder}}d{{@number}}{{/placeholder}}){{/placeholders}}';
    })
    .join('');
}

/** The chain as layouts named `${prefix}0` and onwards, and the page's contents. */
export function asLayouts({ levels, page }, prefix) {
  const layouts = levels.map((level, index) => ({
    name: `${prefix}${index}`,
    parent: index === 0 ? null : `${prefix}${index - 1}`,
    count: level.count ?? 0,
    source: level.markup
      ? `<html>${sourceOf(level.markup)}</html>`
      : `{{!-- nested --}}\n${level.fills.map(([name, body]) => `{{#content "${name}"}}${sourceOf(body)}{{/content}}`).join('\n')}`,
  }));
  return { layouts, contents: Object.fromEntries(page.fills.map(([name, body]) => [name, body.join('')])) };
}
