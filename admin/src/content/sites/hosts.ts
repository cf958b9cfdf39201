import { ApiError, problemOf } from '../../app/api/client';

export function hostsIn(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

/** The server names a bad host by its number. This puts the refusal at the field, with the host itself. */
export function blameHost(hosts: readonly string[] = []): (error: unknown) => never {
  return (error) => {
    const problem = problemOf(error);
    const host = hosts.find((_, index) => problem.field === `hosts.${index}`);
    if (host === undefined) throw error;
    const detail = `“${host}” cannot be used. ${problem.errors?.[0]?.message ?? ''}`;
    throw new ApiError({ ...problem, field: 'hosts', detail, errors: undefined });
  };
}
