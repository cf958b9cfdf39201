import type { Block } from './block-lists';

export const BLOCK_NAMES: Record<Block['type'], string> = {
  html: 'Text',
  image: 'Image',
  component: 'Component',
  form: 'Form',
  template: 'Template',
};
