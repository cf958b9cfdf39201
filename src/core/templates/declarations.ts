import { checkValue, Fault, type PropertyDefinition } from '../../engine/index.js';
import { inField } from '../../platform/http/problem.js';

/** Checks a component's properties, or a layout's fields. */
export function checkDeclarations(properties: readonly PropertyDefinition[], field: string): void {
  for (const [index, property] of properties.entries()) {
    const { name, type, options, fields } = property;
    const refuse = (problem: string): Fault =>
      new Fault('invalid-property', `The property "${name}" ${problem}.`);
    if (fields !== undefined) checkDeclarations(fields, `${field}.${index}.fields`);
    inField(`${field}.${index}`, () => {
      if (properties.findIndex((other) => other.name === name) < index) throw refuse('is declared twice');
      if (type === 'choice' && options === undefined) throw refuse('is a choice, so it needs "options"');
      if (type !== 'choice' && options !== undefined)
        throw refuse('has "options", so its type must be "choice"');
      if (type !== 'list' && fields !== undefined) throw refuse('has "fields", so its type must be "list"');
      if (property.default !== undefined && property.default !== null)
        checkValue(property, property.default, 'The default');
    });
  }
}
