/** The addresses that the server's sanitiser keeps. */
const RELATIVE = String.raw`[^:/?#]*(?:[/?#]|$)`;
const LINK = new RegExp(String.raw`^\s*(?:(?:https?|mailto|tel|sms):|${RELATIVE})`, 'i');
const IMAGE = new RegExp(
  String.raw`^\s*(?:https?:|data:image/(?:png|jpeg|gif|webp|avif);base64,|${RELATIVE})`,
  'i',
);

export const isSafeLink = (address: string): boolean => LINK.test(address);
export const isSafeImage = (address: string): boolean => IMAGE.test(address);

/** What someone who types "www.example.com" or "editor@example.com" means. */
export function completeLink(typed: string): string {
  const address = typed.trim();
  if (/^[^\s@/:]+@[^\s@/]+$/.test(address)) return `mailto:${address}`;
  return /^www\./i.test(address) ? `https://${address}` : address;
}
