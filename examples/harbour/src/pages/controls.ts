import { HtmlAnchor, HtmlControl, HtmlImage, Page } from 'masterpage-cms';
import { Rating } from '../controls/rating.js';

export class ControlsPage extends Page {
  protected override onInit(): void {
    this.control('service', Rating).stars = 4;
  }

  protected override onLoad(): void {
    const sign = this.control('sign', HtmlControl);
    sign.innerText = 'Ropes & chains <sold here>';
    sign.attributes.set('title', 'Set in code');
    this.control('notice', HtmlControl).innerHtml = 'Code may also write <em>HTML</em>.';
    this.control('secret').visible = false;
    this.control('flag', HtmlImage).alt = 'The harbour flag';
    this.control('home', HtmlAnchor).href = '~/';
    // It holds Handlebars expressions and a block, and takes more controls all the same.
    this.control('facts').add(
      new HtmlControl('li').add(`Added in code: the sign's client id is ${sign.clientId}`),
    );
    this.header?.add(new HtmlControl('meta', { name: 'generator', content: 'Masterpage' }));
  }
}
