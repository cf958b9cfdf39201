/** The table of block types. Each is exported under the name that its blocks have as `type`. */
export { component } from './component.js';
export { form } from './form.js';
export { html } from './html.js';
export { image } from './image.js';
export { template } from './template.js';
