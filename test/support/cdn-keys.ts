/** The surrogate key that the manual gives for a site, its settings or one of its items. */
export function cdnKey(kind, id) {
  return `${kind}-${id.slice(0, 8)}`;
}
