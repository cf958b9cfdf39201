import { useMediaQuery } from '@mantine/hooks';

/** Whether the window is, from the first render on. A phone is narrower than 40 em, here and in the stylesheets. */
export function useNarrowerThan(em: number): boolean {
  return useMediaQuery(`(width < ${em}em)`, false, { getInitialValueInEffect: false });
}
