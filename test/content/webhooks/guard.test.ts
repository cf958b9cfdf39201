import http from 'node:http';
import { BlockList } from 'node:net';
import fc from 'fast-check';
import { AddressGuard } from '../../../src/content/webhooks/address-guard.js';
import { post } from '../../../src/content/webhooks/post.js';
import { secondsUntilRetry } from '../../../src/platform/jobs/backoff.js';
import { useReceiver } from './support.js';

const resolvingTo =
  (...addresses) =>
  async () =>
    addresses.map((address) => ({ address, family: address.includes(':') ? 6 : 4 }));
const words = (text) => text.trim().split(/\s+/);

describe('the guard, which connects to nothing', () => {
  const allowed = (networks, addresses) => {
    const guard = new AddressGuard(networks, resolvingTo());
    return addresses.filter((address) => guard.allows(address));
  };

  it('allows public unicast addresses only, in whatever form', () => {
    const open = words('11.0.0.1 172.32.0.1 2a00::1 ::ffff:11.0.0.1 64:ff9b::b00:1');
    const closed = words(`
      0.0.0.0 127.0.0.1 10.0.0.1 172.16.0.1 192.168.0.1 169.254.0.1 100.64.0.1 192.0.2.1 198.18.0.1 224.0.0.1
      240.0.0.1 255.255.255.255 :: ::1 fe80::1 fe80::1%eth0 fd00::1 fec0::1 ff02::1 2001:db8::1 4000::1
      ::ffff:127.0.0.1 ::ffff:a00:1 ::7f00:1 ::ffff:0:a00:1 64:ff9b::a00:1 64:ff9b:1::b00:1 2002:a00:1:: 2001::1
      2a00::5efe:a00:1 2a00::300:5efe:a00:1 ::11.0.0.1 192.0.0.1 192.88.99.1 100::1 3fff::1 5f00::1 nonsense`);

    expect(allowed([], [...open, ...closed])).toEqual(open);
  });

  it.each([
    [['loopback'], '127.0.0.2 ::1 ::ffff:127.0.0.1', '10.0.0.1 0.0.0.0 64:ff9b::7f00:1'],
    [['uniquelocal'], '10.0.0.1 172.31.0.1 192.168.0.1 fd00::1', '127.0.0.1 169.254.0.1'],
    [['linklocal'], '169.254.0.1 fe80::1', '10.0.0.1'],
    [['10.1.0.0/16', '10.2.0.1', 'fd00::1'], '10.1.9.9 10.2.0.1 fd00::1', '10.2.0.2 fd00::2'],
  ])('opens %j and no more', (networks, open, closed) => {
    expect(allowed(networks, words(`${open} ${closed}`))).toEqual(words(open));
  });

  it('sees through the spellings of an address in a URL', () => {
    const guard = new AddressGuard([], resolvingTo());
    const hosts = words('2130706433 0x7f.1 0177.0.0.1 [::ffff:7f00:1] LOCALHOST. a.localhost a.test');

    expect(hosts.filter((host) => guard.refusalOf(new URL(`http://${host}`)) === undefined)).toEqual([
      'a.test',
    ]);
  });

  it("agrees with Node's own list of subnets on an IPv4 address, in each of nine spellings", () => {
    const guard = new AddressGuard([], resolvingTo());
    const subnets = words(
      '0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 172.16.0.0/12 192.168.0.0/16 224.0.0.0/3',
    );
    const closed = new BlockList();
    for (const [start, bits] of subnets.map((subnet) => subnet.split('/')))
      closed.addSubnet(start, Number(bits));
    // Both sides of each edge, and none of the small ranges that the first test has.
    const starts = words(
      '0.1 9.255 10.0 11.0 100.63 100.64 100.127 100.128 126.255 127.0 128.0 172.15 172.16 172.31 172.32 192.167 192.168 192.169 223.255 224.0 255.255',
    );
    fc.assert(
      fc.property(fc.constantFrom(...starts), fc.nat(255), fc.nat(255), (start, c, d) => {
        const bytes = [...start.split('.').map(Number), c, d];
        const [dotted, number] = [bytes.join('.'), Buffer.from(bytes).readUInt32BE()];
        const spellings = [
          `${dotted}.`,
          number,
          `0x${number.toString(16)}`,
          bytes.map((byte) => `0${byte.toString(8)}`).join('.'),
          `${bytes[0]}.${number % 2 ** 24}`,
          dotted.replace(/\d/g, (digit) => `%3${digit}`),
          dotted.replaceAll('.', '。'),
          `[::ffff:${dotted}]`,
          `[64:ff9b::${dotted}]`,
        ];
        for (const host of spellings)
          expect([host, guard.refusalOf(new URL(`http://${host}`)) !== undefined]).toEqual([
            host,
            closed.check(dotted),
          ]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('gives a socket only the allowed addresses of a name', async () => {
    const { lookup } = new AddressGuard([], resolvingTo('10.0.0.1', '11.0.0.1'));
    const ask = (options) => new Promise((resolve) => lookup('a.test', options, (...all) => resolve(all)));

    expect(await ask({ all: true })).toEqual([null, [{ address: '11.0.0.1', family: 4 }]]);
    expect(await ask({})).toEqual([null, '11.0.0.1', 4]);
  });
});

describe('a call', () => {
  const receiver = useReceiver();
  const call = (networks, timeout, stop = new AbortController()) =>
    post(
      { url: `http://receiver.test:${receiver.port}/`, headers: {}, body: '{}' },
      new AddressGuard(networks, resolvingTo('127.0.0.1')),
      stop.signal,
      timeout,
    );

  it('does not connect when the name turns out to be private, unless that is allowed', async () => {
    expect((await call([])).error).toContain('receiver.test (127.0.0.1) is not a public address');
    expect(receiver.connections).toBe(0);
    expect((await call(['loopback'])).status).toBe(204);
  });

  it('resolves a name once for each call, so the address that was checked is the one it uses', async () => {
    const answers = [resolvingTo('127.0.0.1'), resolvingTo()];
    const guard = new AddressGuard(['loopback'], () => answers.shift()());
    const message = { url: `http://receiver.test:${receiver.port}/`, headers: {}, body: '{}' };
    const send = () => post(message, guard, new AbortController().signal);

    expect([(await send()).status, answers.length]).toEqual([204, 1]);
    expect((await send()).error).toContain('(no address)');
    expect(receiver.connections).toBe(1);
  });

  it('goes through no proxy that the process has put in place of the global agent', async () => {
    class Proxying extends http.Agent {
      createConnection() {
        return super.createConnection({ host: '127.0.0.1', port: receiver.port });
      }
    }
    const { globalAgent } = http;
    http.globalAgent = new Proxying();
    const outcome = await call([]).finally(() => (http.globalAgent = globalAgent));

    expect([outcome.error, receiver.connections]).toEqual([
      expect.stringContaining('is not a public address'),
      0,
    ]);
  });

  it('follows no redirect, and reads only the start of an answer that never ends', async () => {
    receiver.answer = (response) =>
      response.writeHead(307, { location: '/next' }).write('\0'.padEnd(5_000, 'x'));

    expect(await call(['loopback'])).toMatchObject({ status: 307, body: '\uFFFD'.padEnd(1_000, 'x') });
    expect(receiver.calls).toHaveLength(1);
  });

  it('ends when no answer comes, or one that switches protocols', async () => {
    receiver.answer = () => undefined;
    expect(await call(['loopback'], 0.05)).toEqual({ error: 'No answer came in 0.05 seconds.' });

    receiver.answer = (response) => response.writeHead(101, { connection: 'upgrade', upgrade: 'x' }).end();
    expect((await call(['loopback'])).error).toContain('closed without an answer');
  });

  it('ends when the server stops', async () => {
    const stop = new AbortController();
    receiver.answer = () => stop.abort();

    expect(await call(['loopback'], undefined, stop)).toEqual({
      error: 'The server stopped before an answer came.',
    });
  });
});

it.each([
  [1, undefined, 3.75, 6.25],
  [4, 'soon', 30, 50],
  [5_000, '1', 10_800, 18_000],
  [1, '600', 600, 600],
  [1, '9'.repeat(400), 86_400, 86_400],
  [1, 'Fri, 01 Jan 2100 00:00:00 GMT', 86_400, 86_400],
])('backs off after try %i (case %#)', (attempts, retryAfter, least, most) => {
  const seconds = secondsUntilRetry(attempts, retryAfter);

  expect(seconds).toBeGreaterThanOrEqual(least);
  expect(seconds).toBeLessThanOrEqual(most);
});
