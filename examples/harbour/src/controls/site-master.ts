import { MasterPage } from 'masterpage-cms';

/** A layout's code-behind. It reads nothing of the visitor, so it lets its pages be cached. */
export class SiteMaster extends MasterPage {
  static override readonly cacheSeconds = Infinity;

  protected override onDataBinding(): void {
    this.data.menu = [
      { url: '~/controls', label: 'Controls' },
      { url: '~/delegates', label: 'Delegates' },
      { url: '~/basket', label: 'Binding' },
      { url: '~/booking', label: 'Postbacks' },
      { url: '~/options', label: 'Options' },
      { url: '~/boats', label: 'Controllers' },
      { url: '~/count', label: 'Placeholders' },
    ];
  }
}
