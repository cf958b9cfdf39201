/** A list of blocks, or anything that holds some, without the ids that the server gave them. */
export function withoutIds(value) {
  return JSON.parse(JSON.stringify(value), (_, item) => {
    if (typeof item?.type === 'string') delete item.id;
    return item;
  });
}
