/** The classic demonstration: a number in the session decides how many placeholders the next page's master has. */
import { HtmlControl, HtmlInput, HtmlSelect, MasterPage, Page } from 'masterpage-cms';

function countOf({ session }: Page | MasterPage): number {
  return Number(session.get('count') ?? 0);
}

export class CountPage extends Page {
  show(): void {
    this.session.set('count', Number(this.control('count', HtmlInput).value));
    this.response.redirect(`~/count/${this.control('masters', HtmlSelect).value}`);
  }
}

/** Registers ContentPlaceHolder1 to N in its constructor. Its markup places them with `{{#placeholders}}`. */
export class CountedMaster extends MasterPage {
  constructor() {
    super();
    this.placeholderCount = countOf(this);
  }
}

/** Registers as many of its own, and attaches to each of its parent's a template that holds one of them. */
export class NestedCountedMaster extends CountedMaster {
  protected override frameworkInitialize(): void {
    for (let number = 1; number <= this.placeholderCount; number++) {
      const name = `ContentPlaceHolder${number}`;
      this.addContentTemplate(name, (outer) => {
        const label = new HtmlControl('h3').add(`Nested master, ${name}`);
        outer.add(new HtmlControl('div', { class: 'inner' }).add(label, this.createPlaceholder(name)));
      });
    }
  }
}

/** Attaches a template for each. The masters instantiate them at init. */
export class CountedPage extends Page {
  static override readonly options = { session: 'read-only' } as const;

  protected override frameworkInitialize(): void {
    for (let number = 1; number <= countOf(this); number++) {
      this.addContentTemplate(`ContentPlaceHolder${number}`, (placeholder) => {
        placeholder.add(new HtmlControl('p', { id: 'text' }).add(`Content ${number}, from the page`));
      });
    }
  }
}
