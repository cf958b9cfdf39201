import { useQueries } from '@tanstack/react-query';
import { mediaQuery } from '../../content/media/media-api';

/** An id that stands alone on its line, or as a property's value. */
const FILE_ID = /(?<=^|: )[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/gm;
const MOST_FILES = 50;

/** Two versions of a text, with the library's names in place of its ids. Files of one name keep theirs too. */
export function useFileNames(before: string, after: string): [string, string] {
  const ids = [...new Set(`${before}\n${after}`.match(FILE_ID))].slice(0, MOST_FILES);
  const files = useQueries({ queries: ids.map(mediaQuery) });
  const names = files.map(({ data }) => data?.resource.name);
  const nameOf = (id: string): string => {
    const name = names[ids.indexOf(id)];
    if (name === undefined) return id;
    return names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${id})`;
  };
  return [before.replace(FILE_ID, nameOf), after.replace(FILE_ID, nameOf)];
}
