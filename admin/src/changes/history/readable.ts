/** Stored values as plain text, for showing two versions of them. */
import { blocksIn, fullNameOf, isBlockList, typeOf } from '../../editors/blocks/blocks';
import { propertyLines } from '../../editors/blocks/properties';

/** With `markup`, rich text is given as HTML, which shows a changed link or emphasis too. */
export function valueText(value: unknown, markup = false): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'On' : 'Off';
  if (!isBlockList(value)) return propertyLines(value).join('\n');
  return blocksIn(value)
    .map((block) => {
      const type = typeOf(block);
      return `${type.isRichText === true ? '' : `[${fullNameOf(block)}]\n`}${type.text(block, markup)}`;
    })
    .join('\n\n');
}
