import type { Control } from '../../controls/control.js';
import { ancestorsOf, STATE } from '../../tree/control-state.js';
import { foldCase } from '../../basics/names.js';
import { ENTRY_FIELDS, FORM, type FormDefinition, SENT_PARAMETER } from './definition.js';
import { formMarkup, type FormSetting, markOf, thanksMarkup } from './markup.js';
import { reviewEntry } from './review.js';
import { readText } from '../../basics/values.js';
import type { TemplateHost, ValueHelper } from '../../evaluation/host.js';
import { translateText } from '../languages.js';
import { localesOf, translate, urlOfPath } from '../pages.js';

function showForm(form: FormDefinition, host: TemplateHost): string {
  const { context } = host;
  const locales = localesOf(host);
  const setting: FormSetting = {
    translate: (text) => translateText(text, locales, host),
    copy: context.countCopyOf(form.id),
    isDetached: isInServerForm(host),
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
  return formMarkup(form, setting, review, entry);
}

function isInServerForm(host: TemplateHost): boolean {
  const ancestors = STATE in host ? [...ancestorsOf(host as TemplateHost & Control)] : [];
  return ancestors.some((above) => 'tagName' in above && above.tagName === 'form');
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
