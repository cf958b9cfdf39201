/** The table of block types. Each is exported under the name that its blocks have as `type`. */
export { component } from './component';
export { form } from './form';
export { html } from './html';
export { image } from './image';
export { template } from './template';
