import type { Position } from '../basics/errors.js';
import { frameOf } from '../helpers/frame.js';
import type { TemplateHost } from '../evaluation/host.js';
import { evaluate, evaluateAll } from '../evaluation/evaluate.js';
import type { Fragment } from '../templates/fragment.js';
import type { Expression } from '../templates/outline.js';
import type { Scope } from './template.js';

/** The place in a source that made a control: where its errors point, and where its expressions get their values. */
export class Origin {
  constructor(
    private readonly host: TemplateHost,
    readonly scope: Scope,
    private readonly at: Position,
  ) {}

  evaluate(expression: Expression): unknown {
    return evaluate(expression, frameOf(this.host, this.scope));
  }

  evaluateAll(expressions: ReadonlyMap<string, Expression>): Record<string, unknown> {
    return expressions.size === 0 ? {} : evaluateAll(expressions, frameOf(this.host, this.scope));
  }

  /** For markup that holds no controls. */
  render(fragment: Fragment): string {
    return fragment.render(this.host, this.scope);
  }

  locate(error: unknown): unknown {
    return this.host.source.locate(error, this.at);
  }
}
