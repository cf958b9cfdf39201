import { Injectable } from '@nestjs/common';
import { HtmlControl, HtmlInput, HtmlSelect, Page, type Validator } from 'masterpage-cms';
import { Fleet } from '../boats/fleet.js';

@Injectable()
export class BookingPage extends Page {
  constructor(private readonly fleet: Fleet) {
    super();
  }

  protected override onPreRender(): void {
    const sent = Number(this.viewState.get('sent') ?? 0) + Number(this.isPostBack);
    this.viewState.set('sent', sent);
    this.data.sent = sent;
  }

  async isNewcomer({ value }: Validator): Promise<boolean> {
    return (await this.fleet.boats()).every(({ name }) => name.toLowerCase() !== value.trim().toLowerCase());
  }

  quayChanged(quay: HtmlSelect): void {
    this.control('tidal').visible = quay.value === 'outer';
  }

  /** It is called only when every validator has passed. */
  book(): void {
    const [boat, nights] = [this.control('boat', HtmlInput).value, this.control('nights', HtmlInput).value];
    const done = this.control('done', HtmlControl);
    done.innerText = `${boat} is booked for ${nights} nights at the ${this.control('quay', HtmlSelect).value} quay.`;
    done.visible = true;
    this.control('fields').visible = false;
  }

  change(): void {
    this.control('done').visible = false;
    this.control('fields').visible = true;
  }
}
