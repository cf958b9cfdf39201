import { CompositeControl, HtmlControl, HtmlInput } from 'masterpage-cms';

/** `<app:rating runat="server" data-most="5">`: a custom control, made of radio buttons. */
export class Rating extends CompositeControl {
  constructor() {
    super('fieldset', { class: 'rating' });
  }

  /** Zero until the visitor has chosen. */
  get stars(): number {
    return 1 + this.#choices().findIndex(({ checked }) => checked);
  }

  set stars(stars: number) {
    for (const [index, choice] of this.#choices().entries()) choice.checked = index + 1 === stars;
  }

  protected override createChildControls(): void {
    for (let stars = 1; stars <= Number(this.attributes.get('data-most') ?? 5); stars++) {
      const choice = new HtmlInput({ type: 'radio', name: 'stars', value: stars });
      this.add(new HtmlControl('label').add(choice, ` ${stars}`));
    }
  }

  /** Touching `controls` is enough to have them made. */
  #choices(): HtmlInput[] {
    return this.controls
      .flatMap(({ controls }) => controls)
      .filter((control) => control instanceof HtmlInput);
  }
}
