import { foldCase, isValidName } from '../../../../engine/index.js';
import { quoted } from '../../conversion/template-writer.js';
import type { Control } from '../markup/control.js';
import { displacePlaceholders, leaveSlot } from '../markup/scope.js';
import type { Value } from '../markup/values.js';

export function writeUserControl(control: Control, path: string): void {
  const { scope, node, id, idMode } = control;
  const { out, naming, ids } = scope;
  const component = scope.userControlAt(path);
  if (typeof component === 'string' || !out.takes('control')) {
    const cause =
      typeof component === 'string'
        ? component
        : 'It stands in a script, a style or a tag, where HTML cannot go. Move it between tags.';
    leaveSlot(scope, node, {
      code: 'unknown-component',
      severity: 'warning',
      message: `<${node.name}> is left out. ${cause}`,
    });
    displacePlaceholders(scope, node.children);
    return;
  }
  if (control.hasContent) {
    const message = `What <${node.name}> holds was for its code to place. Move it into the component "${component.name}".`;
    leaveSlot(scope, node, { code: 'server-code', severity: 'warning', message });
    displacePlaceholders(scope, node.children);
  }
  const controlId = naming.around.prefix + (id ?? control.automaticId);
  const isNamed = isValidName(controlId) && !ids.has(foldCase(controlId));
  if (isNamed) ids.add(foldCase(controlId));
  const mode = idMode ?? naming.around.mode;
  const options = [
    isNamed ? `controlId=${quoted(controlId)}` : [],
    mode === undefined || mode === 'autoid' ? [] : `clientIdMode=${quoted(mode)}`,
    ...component.properties.map(({ name }) => {
      const value = control.take(name.toLowerCase());
      return value === undefined ? [] : `${name}=${expressionOf(value)}`;
    }),
  ];
  out.value([`component ${quoted(component.name)}`, ...options].flat().join(' '));
}

function expressionOf(value: Value): string {
  const parts = value.map((piece) => (typeof piece === 'string' ? quoted(piece) : piece.expression));
  return parts.length > 1 ? `(concat ${parts.join(' ')})` : (parts[0] ?? '""');
}
