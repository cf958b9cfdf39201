// The admin reads its site from the tab's address as it loads. Import this first to use its modules without a browser.
globalThis.location = new URL('http://127.0.0.1/admin/');
globalThis.document = { baseURI: globalThis.location.href };
