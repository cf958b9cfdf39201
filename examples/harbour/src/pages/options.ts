import { HtmlInput, Page } from 'masterpage-cms';

export class OptionsPage extends Page {
  protected override onPreInit(): void {
    if (this.session.get('night') === true) this.theme = 'night';
  }

  protected override onDataBinding(): void {
    this.data.encoding = this.response.encoding;
    this.data.motto = this.session.get('motto');
  }

  /** The theme is settled at preInit, so the page is asked for again. */
  switchTheme(): void {
    this.session.set('night', this.theme === null);
    this.response.redirect('~/options');
  }

  remember(): void {
    this.session.set('motto', this.control('motto', HtmlInput).value);
  }
}
