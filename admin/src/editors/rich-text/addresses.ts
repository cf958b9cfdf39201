/** The addresses that the server's sanitiser keeps. */
const RELATIVE = String.raw`[^:/?#]*(?:[/?#]|$)`;
const LINK = new RegExp(String.raw`^(?:(?:https?|mailto|tel|sms):|${RELATIVE})`, 'i');
const IMAGE = new RegExp(
  String.raw`^(?:https?:|data:image/(?:png|jpeg|gif|webp|avif);base64,|${RELATIVE})`,
  'i',
);

const FILE_ENDINGS =
  /^(?:html?|aspx?|php|pdf|txt|csv|xml|json|png|jpe?g|gif|svg|webp|docx?|xlsx?|pptx?|zip|mp[34])$/i;

export const isSafeLink = (address: string): boolean => LINK.test(address.trim());
export const isSafeImage = (address: string): boolean => IMAGE.test(address.trim());

/** What someone who types "example.com" or "editor@example.com" means. */
export function completeLink(typed: string): string {
  const address = typed.trim();
  if (/^[^\s@/:]+@[^\s@/]+$/.test(address)) return `mailto:${address}`;
  const ending = /^(?:[\w-]+\.)+([a-z]{2,})(?:[/?#]|$)/i.exec(address)?.[1];
  return ending === undefined || FILE_ENDINGS.test(ending) ? address : `https://${address}`;
}
