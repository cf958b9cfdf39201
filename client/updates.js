// Sends what is posted from an update panel in the background, and replaces the panels that the server returns.
(() => {
  const PANELS = '[data-mp-panel]';
  /** The names of what is being posted or waits its turn. A second press of the same is a double click. */
  const waiting = new Set();
  let queue = Promise.resolve();
  let isResending = false;

  /** The panel that a control stands in, or that lists it among its triggers. */
  const panelOf = (control) =>
    control?.closest(PANELS) ??
    [...document.querySelectorAll(PANELS)].find(
      ({ dataset }) => control?.id && dataset.mpPanel.split(' ').includes(control.id),
    );

  /** One at a time, since each post needs the state that the one before brings back. */
  function enqueue(form, panel, source, submitter) {
    const { name = '' } = source;
    if (submitter && waiting.has(name)) return;
    waiting.add(name);
    queue = queue
      .then(() => post(form, document.getElementById(panel.id) ?? panel, submitter))
      .then(() => waiting.delete(name));
  }

  async function post(form, panel, submitter) {
    panel.setAttribute('aria-busy', 'true');
    panel.querySelector(':scope > .mp-notice')?.remove();
    try {
      // An earlier update may have replaced the button.
      const sent = new FormData(form);
      if (submitter?.name) sent.append(submitter.name, submitter.value);
      const body = form.getAttribute('enctype') ? sent : new URLSearchParams(sent);
      const response = await fetch(form.getAttribute('action'), {
        method: 'POST',
        body,
        headers: { 'X-Masterpage-Partial': '1' },
      });
      const update = await response.json();
      if (update.location) location.assign(update.location);
      else if (update.resend)
        resend(form, submitter?.isConnected ? submitter : submitter && successorOf(submitter));
      else apply(update, sent);
    } catch {
      // The post may have had its effect, so it is not sent again unasked.
      const notice = Object.assign(document.createElement('p'), { className: 'mp-notice', role: 'alert' });
      notice.textContent =
        panel.getAttribute('data-error-message') ?? 'That did not work. Try again in a moment.';
      panel.prepend(notice);
    } finally {
      panel.removeAttribute('aria-busy');
    }
  }

  function resend(form, submitter) {
    isResending = true;
    if (submitter) HTMLFormElement.prototype.requestSubmit.call(form, submitter);
    else HTMLFormElement.prototype.submit.call(form);
    isResending = false;
  }

  function apply({ panels, states }, sent) {
    const focused = document.activeElement;
    const isText = ({ type }) =>
      !['checkbox', 'radio', 'file', 'submit', 'image', 'button', 'hidden'].includes(type);
    const typedMeanwhile = [...document.querySelectorAll(`${PANELS} :is(input, textarea)`)].filter(
      (field) =>
        isText(field) && sent.has(field.name) && sent.get(field.name).replaceAll('\r', '') !== field.value,
    );
    const updated = panels.flatMap(([id, html]) => {
      const panel = document.getElementById(id);
      if (panel) panel.innerHTML = html;
      return panel ?? [];
    });
    for (const [name, state] of states) {
      for (const field of document.querySelectorAll(`[data-mp-form="${CSS.escape(name)}"]`))
        field.value = state;
    }
    for (const field of typedMeanwhile) Object.assign(successorOf(field) ?? {}, { value: field.value });
    if (focused && !focused.isConnected) moveFocus(focused, updated[0]);
    for (const panel of updated) panel.dispatchEvent(new Event('mp:updated', { bubbles: true }));
  }

  function successorOf({ id, name, type, value }) {
    const namesakes = name ? [...document.getElementsByName(name)] : [];
    return (
      document.getElementById(id) ?? namesakes.find((other) => type !== 'radio' || other.value === value)
    );
  }

  /** To the control that took the old one's place, or else to the panel, so that the keyboard stays where it was. */
  function moveFocus(old, panel) {
    const next = successorOf(old);
    if (!next) panel?.setAttribute('tabindex', '-1');
    (next ?? panel)?.focus();
    if (typeof old.selectionStart === 'number')
      next?.setSelectionRange?.(old.selectionStart, old.selectionEnd);
  }

  document.addEventListener('submit', (event) => {
    const { target: form, submitter } = event;
    const source = submitter && !submitter.matches('[data-mp-default]') ? submitter : document.activeElement;
    const panel = panelOf(source);
    if (!panel || isResending || event.defaultPrevented || !form.querySelector('[data-mp-form]')) return;
    event.preventDefault();
    enqueue(form, panel, submitter ?? source, submitter);
  });

  document.addEventListener('change', ({ target }) => {
    if (!target.matches('[data-mp-autopostback]') || !target.form) return;
    const panel = panelOf(target);
    if (panel) enqueue(target.form, panel, target, null);
    else HTMLFormElement.prototype.submit.call(target.form);
  });
})();
