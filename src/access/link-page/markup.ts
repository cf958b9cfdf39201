import { escapeHtml } from '../../engine/index.js';

export function markup(adminPath: string): string {
  const base = escapeHtml(adminPath);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>Masterpage</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${base}/link-page.css">
<script type="module" src="${base}/link-page.js"></script>
</head>
<body>
<main>
  <p class="brand">Masterpage</p>
  <h1>Checking your link…</h1>
  <p id="lead"><noscript>This page needs JavaScript.</noscript></p>
  <form method="post" hidden>
    <label>Email <input name="email" inputmode="email" autocomplete="username" autocapitalize="none" required></label>
    <label>Name <input name="name" autocomplete="name" maxlength="100" required></label>
    <label>Password <input name="password" type="password" autocomplete="new-password" aria-describedby="hint" required></label>
    <p id="hint">At least 12 characters. A few unrelated words work well.</p>
    <label>Password again <input name="again" type="password" autocomplete="new-password" required></label>
    <p id="problem" role="alert"></p>
    <button></button>
  </form>
</main>
</body>
</html>
`;
}
