import { foldCase } from '../../basics/names.js';
import { Control } from '../../controls/control.js';
import { formOf } from '../../controls/html-control.js';
import { readText, type TemplateHost, type ValueHelper } from '../../evaluation/host.js';
import type { RenderPlugin } from '../../evaluation/template-context.js';
import { translateText } from '../languages.js';
import { localesOf, translate, urlOfPath } from '../pages.js';
import { ENTRY_FIELDS, FORM, type FormDefinition, SENT_PARAMETER } from './definition.js';
import { formMarkup, type FormSetting, markOf, thanksMarkup, withoutNestedForms } from './markup.js';
import { type FormEntry, reviewEntry } from './review.js';

declare module '../../evaluation/template-context.js' {
  interface RenderEnvironment {
    /** What the visitor posted in one of the editors' forms. */
    readonly entry?: FormEntry | undefined;
  }
}

/** The editors' forms that one render has written. */
class ShownForms implements RenderPlugin {
  readonly #copies = new Map<string, number>();

  /** How often the output has shown the form, this time included. */
  count(formId: string): number {
    const count = (this.#copies.get(formId) ?? 0) + 1;
    this.#copies.set(formId, count);
    return count;
  }

  reset(): void {
    this.#copies.clear();
  }

  finish(html: string): string {
    return withoutNestedForms(html);
  }
}

function showForm(form: FormDefinition, host: TemplateHost): string {
  const { context } = host;
  const locales = localesOf(host);
  const setting: FormSetting = {
    translate: (text) => translateText(text, locales, host),
    copy: context.plugin(ShownForms).count(form.id),
    isDetached: host instanceof Control && formOf(host) !== undefined,
  };
  const { entry } = context.environment;
  if (entry?.values.get(ENTRY_FIELDS.form) !== form.id) {
    const isSent = entry === undefined && context.readQuery(SENT_PARAMETER) === form.id;
    return isSent ? thanksMarkup(form, setting) : formMarkup(form, setting);
  }
  context.dependsOnVisitor = true;
  const review = entry.found?.review ?? reviewEntry(form, entry.values);
  const thanks = form.successPageId === null ? undefined : translate(form.successPageId, locales, host);
  entry.found = {
    formId: form.id,
    review,
    mark: markOf(form),
    successUrl: thanks && urlOfPath(thanks.path, context),
  };
  return formMarkup(form, setting, entry);
}

export const FORM_HELPERS: Record<string, ValueHelper> = {
  form: {
    usage: '"name"',
    arity: [1, 1],
    writesMarkup: true,
    call([name], _options, host) {
      const form = host.context.record(FORM, foldCase(readText(name, host)));
      return form === null ? '' : showForm(form, host);
    },
  },
};
