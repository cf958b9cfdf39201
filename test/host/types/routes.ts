// Never run. `npm run check` compiles it, and fails if a line that should be an error is not one.
import { HtmlButton, HtmlInput, mapRoute, type Page, urlFor } from 'masterpage-cms';

declare class Shop {
  readonly title: string;
  home(): string;
  show(values: { id: number; tab?: 'facts' | 'log' }): string;
  search(values: { text: string; sort: string }): string;
}

mapRoute('/', Shop, 'home');
mapRoute('/goods/:id', Shop, 'show', { constraints: { id: Number } });
mapRoute('/goods/:id/:tab', Shop, 'show', {
  defaults: { tab: 'facts' },
  constraints: { id: Number, tab: ['facts', 'log'] },
});
mapRoute('/find/:text/:sort', Shop, 'search');
mapRoute('/find/:text', Shop, 'search', {
  defaults: { sort: 'name' },
  constraints: { text: /\w+/ },
  method: 'POST',
});

// @ts-expect-error: no such method
mapRoute('/', Shop, 'hoem');
// @ts-expect-error: not a method
mapRoute('/', Shop, 'title');
// @ts-expect-error: the method takes no "term"
mapRoute('/find/:term/:text/:sort', Shop, 'search');
// @ts-expect-error: the method takes nothing
mapRoute('/:id', Shop, 'home');
// @ts-expect-error: "sort" is neither in the pattern nor a default
mapRoute('/find/:text', Shop, 'search');
// @ts-expect-error: a number needs a constraint that makes one
mapRoute('/goods/:id', Shop, 'show');
// @ts-expect-error: a pattern gives text, not a number
mapRoute('/goods/:id', Shop, 'show', { constraints: { id: /\d+/ } });
// @ts-expect-error: no such default
mapRoute('/find/:text/:sort', Shop, 'search', { defaults: { srot: 'name' } });
// @ts-expect-error: a default of the wrong type
mapRoute('/goods/:id', Shop, 'show', { defaults: { tab: 'photos' }, constraints: { id: Number } });
// @ts-expect-error: a constraint on what the pattern lacks
mapRoute('/find/:text', Shop, 'search', { defaults: { sort: 'name' }, constraints: { sort: /\w+/ } });

urlFor(Shop, 'home');
urlFor(Shop, 'home', {}, { page: 2 });
urlFor(Shop, 'show', { id: 7 });
urlFor(Shop, 'show', { id: 7, tab: 'log' }, { from: 'list' });

// @ts-expect-error: no such method
urlFor(Shop, 'shwo', { id: 7 });
// @ts-expect-error: the values are missing
urlFor(Shop, 'show');
// @ts-expect-error: a wrong name
urlFor(Shop, 'show', { id: 7, tba: 'log' });
// @ts-expect-error: a wrong type
urlFor(Shop, 'show', { id: '7' });
// @ts-expect-error: the method takes nothing
urlFor(Shop, 'home', { id: 7 });

declare const page: Page;
page.control('name', HtmlInput).value.trim();
new HtmlButton().on('click', (button) => (button.disabled = true));
// @ts-expect-error: an input has no click event
new HtmlInput().on('click', () => undefined);
// @ts-expect-error: a button has no value
page.control('send', HtmlButton).value.trim();

interface Basket {
  lines: { name: string; note?: string }[];
}
declare const basket: Basket;
page.session.set('basket', basket);
// @ts-expect-error: a date would come back as text
page.viewState.set('when', new Date());
