import { expect, it } from '@jest/globals';
import { referencesIn, rewriteReferences } from '../../src/core/site/url-finder.js';

it.each([
  ['<meta property="og:image" content="/a.png">', ['/a.png']],
  ['<meta name="description" content="/a.png">', []],
  ['<img data-src=/a(1).png srcset="b.png 1x, c,d.png 2x">', ['/a(1).png', 'b.png', 'c,d.png']],
  ['<!--[if IE]><link href="ie.css"><![endif]-->', ['ie.css']],
  ['<p style="background: url(&quot;a.png?b&amp;c&quot;)">', ['a.png?b&c']],
  [`a { background: image-set("a.png" 1x, 'b.png' 1.5x, url(c.png) 2x) }`, ['a.png', 'b.png', 'c.png']],
])('finds in %s the URLs %j', (text, urls) => {
  expect(referencesIn(text)).toEqual(urls);
});

it('escapes a new URL for HTML, and not for a stylesheet', () => {
  expect(rewriteReferences('<a href="a">', () => 'b?c&d')).toBe('<a href="b?c&amp;d">');
  expect(rewriteReferences('@import "a";', () => 'b?c&d', 'stylesheet')).toBe('@import "b?c&d";');
});

// A pattern that looks back and ahead from each of these would run for minutes.
it.each(['content=', '<meta content=', '1x,', ' data='])('gets through a megabyte of "%s"', (scrap) => {
  expect(referencesIn(`${scrap.repeat(1e6 / scrap.length)}><a href="last">`).at(-1)).toBe('last');
});
