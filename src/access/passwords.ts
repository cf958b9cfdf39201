import { argon2id, hash, verify } from 'argon2';
import pLimit from 'p-limit';
import { z } from 'zod';
import { foldCase } from '../engine/index.js';
import { Problem } from '../platform/http/problem.js';

const SHORTEST = 12;
const LONGEST = 256;
const FEWEST_DIFFERENT = 5;

const COST = { type: argon2id, memoryCost: 65_536, timeCost: 3, parallelism: 1 } as const;
/** Costs as much to check as a real hash, and matches no password. */
const DECOY = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$${'A'.repeat(22)}$${'A'.repeat(43)}`;

/** Each hash takes 64 MiB and one of Node's four worker threads, which files and DNS need too. */
const hashing = pLimit(2);
const LONGEST_QUEUE = 50;

/** Normalised, so that the same password typed on another keyboard still matches. */
export const Password = z
  .string()
  // Normalising a long run of combining marks takes quadratic time.
  .max(8 * LONGEST, { error: `A password has at most ${LONGEST} characters`, abort: true })
  .normalize('NFKC')
  .refine((text) => Array.from(text).length <= LONGEST, `A password has at most ${LONGEST} characters`)
  .meta({ format: 'password' });

export const NewPassword = Password.refine((text) => Array.from(text).length >= SHORTEST, {
  error: `Use at least ${SHORTEST} characters`,
  abort: true,
})
  .refine(
    (text) => new Set(text).size >= FEWEST_DIFFERENT,
    `Use at least ${FEWEST_DIFFERENT} different characters`,
  )
  .meta({ format: 'password', description: `${SHORTEST} to ${LONGEST} characters of any kind.` });

/** Hashes the password that the account with this email has chosen. */
export async function hashPassword(password: string, email: string): Promise<string> {
  if (foldCase(password) === foldCase(email)) {
    throw Problem.of('invalid-request', 'The password cannot be the email address.', { field: 'password' });
  }
  return inTurn(() => hash(password, COST));
}

/** Takes as long without a hash as with one, so the time does not tell which accounts exist. */
export async function verifyPassword(password: string, passwordHash: string | null): Promise<boolean> {
  return (await inTurn(() => verify(passwordHash ?? DECOY, password))) && passwordHash !== null;
}

function inTurn<T>(task: () => Promise<T>): Promise<T> {
  if (hashing.pendingCount < LONGEST_QUEUE) return hashing(task);
  throw Problem.of('server-busy', 'Too many passwords are being checked. Try again.', { retryAfter: 5 });
}
