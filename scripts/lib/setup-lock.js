import { mkdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { stop } from './task.js';

const LOCK = '.cache/setup.lock';
const HEARTBEAT_MS = 500;
const ABANDONED_AFTER_MS = 5_000;

/** Keeps two commands in one checkout from installing or building at once. A killed holder's lock lapses. */
export async function withSetupLock(work) {
  mkdirSync(dirname(LOCK), { recursive: true });
  while (!tryLock()) await delay(100, undefined, { signal: stop });

  const heartbeat = setInterval(touch, HEARTBEAT_MS);
  try {
    await work();
  } finally {
    clearInterval(heartbeat);
    unlock();
  }
}

function tryLock() {
  const held = statSync(LOCK, { throwIfNoEntry: false });
  if (held && Math.abs(Date.now() - held.mtimeMs) > ABANDONED_AFTER_MS) unlock();
  // The result says whether this call is the one that made the folder.
  return mkdirSync(LOCK, { recursive: true }) !== undefined;
}

function touch() {
  mkdirSync(LOCK, { recursive: true });
  utimesSync(LOCK, new Date(), new Date());
}

function unlock() {
  rmSync(LOCK, { recursive: true, force: true });
}
