import { domainToASCII } from 'node:url';

/** A host as it is stored and looked up: lower case, Punycode, no port and no closing dot. Empty if invalid. */
export function normaliseHost(host: string): string {
  const name = host.trim().replace(/\.?(?::\d*)?$/, '');
  if (/^[a-z\d.-]+$/.test(name)) return name;
  return /[/\\?#@*]/.test(name) ? '' : domainToASCII(name);
}
