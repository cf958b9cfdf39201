export const STYLE = `:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --text: #1b2130; --quiet: #565f73; --line: #858da0;
  --accent: #2f4fd0; --on-accent: #fff; --danger: #b3261e;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151c; --card: #1c212c; --text: #e9ecf3; --quiet: #a6aec0; --line: #6f788c;
    --accent: #9db1ff; --on-accent: #12151c; --danger: #ff9d95;
  }
}
* { box-sizing: border-box; }
body {
  display: grid; place-items: center; min-height: 100vh; margin: 0; padding: 1rem;
  background: var(--page); color: var(--text); font: 1rem/1.5 system-ui, sans-serif;
}
main {
  width: min(100%, 28rem); padding: 2rem; border-radius: 0.75rem;
  background: var(--card); box-shadow: 0 1px 2px #0002, 0 8px 28px #0001;
}
h1 { margin: 0.25rem 0; font-size: 1.375rem; line-height: 1.25; }
p { margin: 0; color: var(--quiet); }
.brand { color: var(--accent); font-weight: 700; }
label { display: block; margin-top: 1rem; font-size: 0.9rem; font-weight: 600; }
input, button { width: 100%; padding: 0.6rem 0.75rem; border-radius: 0.4rem; font: 1rem/1.4 system-ui, sans-serif; }
input { margin-top: 0.25rem; border: 1px solid var(--line); background: none; color: inherit; }
input:read-only { background: var(--page); color: var(--quiet); }
input[aria-invalid='true'] { border-color: var(--danger); }
button { margin-top: 1.25rem; border: 0; background: var(--accent); color: var(--on-accent); font-weight: 600; cursor: pointer; }
button:disabled { opacity: 0.6; cursor: progress; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
#hint { margin-top: 0.35rem; font-size: 0.85rem; }
#problem:not(:empty) { margin-top: 1rem; color: var(--danger); }
`;
