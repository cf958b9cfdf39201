import { type HtmlButton, HtmlInput, Page } from 'masterpage-cms';

const GOODS = [
  { id: 'rope', name: 'Rope, 20 m', price: 24 },
  { id: 'fender', name: 'Fender', price: 15 },
  { id: 'lamp', name: 'Anchor lamp', price: 39 },
];

type Good = (typeof GOODS)[number];

/** Nobody calls dataBind here, and nobody asks isPostBack. What is typed in a row stays with its item. */
export class BasketPage extends Page {
  protected override onDataBinding(): void {
    const quantities = this.#quantities();
    const lines = GOODS.map((good) => ({ ...good, quantity: quantities[good.id] ?? 1 })).filter(
      ({ quantity }) => quantity > 0,
    );
    this.data.lines = lines;
    this.data.total = lines.reduce((sum, { price, quantity }) => sum + price * quantity, 0);
  }

  addOne(button: HtmlButton): void {
    const { id } = button.dataItem as Good;
    this.#setQuantity(id, (this.#quantities()[id] ?? 1) + 1);
  }

  takeOut(button: HtmlButton): void {
    this.#setQuantity((button.dataItem as Good).id, 0);
    this.data.said = button.control('remark', HtmlInput).value;
  }

  refill(): void {
    this.session.delete('quantities');
  }

  #quantities(): Partial<Record<string, number>> {
    return (this.session.get('quantities') ?? {}) as Record<string, number>;
  }

  #setQuantity(id: string, quantity: number): void {
    this.session.set('quantities', { ...(this.#quantities() as Record<string, number>), [id]: quantity });
  }
}
