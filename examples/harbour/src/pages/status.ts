import {
  HtmlAnchor,
  HtmlButton,
  HtmlControl,
  HtmlForm,
  HtmlHead,
  LiteralControl,
  Page,
} from 'masterpage-cms';

/** A page with nothing stored behind it: no layout, no markup and no file. */
export class StatusPage extends Page {
  static override readonly options = { session: 'none' } as const;

  protected override frameworkInitialize(): void {
    this.title = 'Made of code';
    const result = new HtmlControl('p', { id: 'result', role: 'status' });
    const ring = new HtmlButton({ id: 'ring' }).add('Ring the bell').on('click', () => {
      const rings = 1 + Number(this.viewState.get('rings') ?? 0);
      this.viewState.set('rings', rings);
      result.innerText = `Rings so far: ${rings}`;
    });
    const head = new HtmlHead().add(
      new HtmlControl('meta', { name: 'viewport', content: 'width=device-width' }),
      new HtmlControl('link', { rel: 'stylesheet', href: '~/site.css' }),
    );
    const main = new HtmlControl('main', { class: 'page' }).add(
      new HtmlControl('h1').add(this.title),
      new HtmlForm().add(ring, result),
      new HtmlControl('p').add(new HtmlAnchor({ href: '~/' }).add('Back to the harbour')),
    );
    this.add(
      new LiteralControl('<!doctype html>'),
      new HtmlControl('html', { lang: 'en' }).add(head, new HtmlControl('body').add(main)),
    );
  }
}
