import { Page } from 'masterpage-cms';

export class DelegatesPage extends Page {
  protected override onLoad(): void {
    this.control('flag').setRenderMethodDelegate(() => '<p>A delegate wrote this in place of an image.</p>');
    this.control('tides').setRenderMethodDelegate(
      (original) => `<details open><summary>A delegate wrapped this list</summary>${original()}</details>`,
    );
    this.setRenderMethodDelegate((original) => `${original()}<!-- The page's own delegate added this. -->`);
  }
}
