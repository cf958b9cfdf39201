import { CSRF_HEADER } from '../../api/call.js';

export const SCRIPT = `const WORDS = {
  setup: ['Create the first administrator', 'This account can invite everyone else.', 'Create administrator'],
  invite: ['Accept your invitation', 'Choose a password to finish your account.', 'Accept invitation'],
  reset: ['Choose a new password', 'You will be signed out everywhere else.', 'Change password'],
};
const REMEDY = location.pathname.includes('/setup')
  ? 'Run "masterpage recover-access" on the server for a new one.'
  : 'Ask an administrator for a new one.';

const form = document.querySelector('form');
const button = form.querySelector('button');
const fields = form.elements;
const token = location.hash.slice(1);

async function post(path, body) {
  try {
    const headers = { 'Content-Type': 'application/json', '${CSRF_HEADER}': '1' };
    const response = await fetch(path, { method: 'POST', headers, body: JSON.stringify(body) });
    return { [response.ok ? 'answer' : 'problem']: await response.json() };
  } catch {
    return { problem: { detail: 'The server cannot be reached. Try again.' } };
  }
}

function show(heading, lead) {
  document.title = heading + ' · Masterpage';
  document.querySelector('h1').textContent = heading;
  document.querySelector('#lead').textContent = lead;
}

function showFailure({ code, detail }) {
  form.hidden = true;
  if (code === 'invalid-link') show('This link does not work', detail + ' ' + REMEDY);
  else show('The link could not be checked', detail);
}

function complain(message, name) {
  document.querySelector('#problem').textContent = message;
  for (const input of form.querySelectorAll('input')) input.ariaInvalid = input.name === name;
  fields[name]?.focus();
}

async function submit(kind) {
  const { email, name, password, again } = Object.fromEntries(new FormData(form));
  if (password !== again) return complain('The two passwords differ.', 'again');
  button.disabled = true;
  const { problem } = await (kind === 'setup'
    ? post('/api/setup', { token, email, name, password })
    : post('/api/links/accept', { token, name, password }));
  if (problem === undefined) return location.replace('/api/docs');
  button.disabled = false;
  if (problem.code === 'invalid-link') showFailure(problem);
  else complain(problem.errors?.[0].message ?? problem.detail, problem.field);
}

// Pasting another link into this tab changes only the fragment, which loads nothing by itself.
addEventListener('hashchange', () => location.reload());

const { answer: link, problem } = await post('/api/links/inspect', { token });
if (problem) showFailure(problem);
else {
  const [heading, lead, action] = WORDS[link.kind];
  show(heading, lead);
  button.textContent = action;
  if (link.user) {
    Object.assign(fields.email, { value: link.user.email, readOnly: true });
    fields.name.value = link.user.name;
  }
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    submit(link.kind);
  });
  form.hidden = false;
  fields[link.user ? 'password' : 'email'].focus();
}
`;
