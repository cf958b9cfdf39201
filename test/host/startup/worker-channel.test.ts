import { EventEmitter } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, it } from '@jest/globals';
import { connectTo, type WorkerCalls } from '../../../src/host/cli/worker-channel.js';

// Node puts off 'disconnect' for good if the worker died while a connection was being handed to it.
it('fails a call that cannot be sent, though no disconnection is announced', async () => {
  const line = Object.assign(new EventEmitter(), {
    send(_: object, callback: (error: Error) => void): void {
      process.nextTick(callback, new Error('Channel closed'));
    },
  });

  const closing = connectTo<WorkerCalls>(line, {}).close();

  await expect(Promise.race([closing, delay(1_000)])).rejects.toThrow('A server process ended unexpectedly.');
});
