import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { until } from '../../support/process.js';

const LISTENERS = ['s3', 'master', 'volume', 'filer'].flatMap((part) => [
  `${part}.port`,
  `${part}.port.grpc`,
]);

export const hasSeaweed = () => spawnSync('weed', ['version']).status === 0;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** A real SeaweedFS that listens on loopback alone and reports to nobody. `isReady` tries its S3 port. */
export async function startSeaweed(
  { accessKeyId: accessKey, secretAccessKey: secretKey },
  isReady,
  tries = 3,
) {
  const folder = await mkdtemp(join(tmpdir(), 'masterpage-weed-'));
  const identity = { name: 'test', credentials: [{ accessKey, secretKey }], actions: ['Admin'] };
  await writeFile(join(folder, 's3.json'), JSON.stringify({ identities: [identity] }));
  const ports = await freePorts(LISTENERS.length);
  const flags = {
    ...Object.fromEntries(LISTENERS.map((name, at) => [name, ports[at]])),
    dir: folder,
    ip: '127.0.0.1',
    'ip.bind': '127.0.0.1',
    'master.telemetry': false,
    'master.electionTimeout': '1s',
    'master.volumeSizeLimitMB': 64,
    'volume.max': 1000,
    'volume.minFreeSpace': 0,
    'filer.localSocket': 'filer.sock',
    s3: true,
    's3.config': 's3.json',
    's3.localSocket': 's3.sock',
    's3.port.iceberg': 0,
  };
  const args = [
    '-logtostderr',
    'server',
    ...Object.entries(flags).map(([name, value]) => `-${name}=${value}`),
  ];
  const weed = spawn('weed', args, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  let said = '';
  weed.stderr.on('data', (text) => (said = (said + text).slice(-2_000)));
  const ended = once(weed, 'close');
  const stop = async () => {
    weed.kill('SIGKILL');
    await ended;
    await rm(folder, { recursive: true, force: true });
  };
  try {
    await until(async () => weed.exitCode !== null || (await isReady(ports[0])));
    if (weed.exitCode === null) return { port: ports[0], stop };
    throw new Error(`SeaweedFS did not start:\n${said}`);
  } catch (error) {
    await stop();
    // Another process may have taken one of the ports meanwhile.
    if (tries === 1 || weed.exitCode === null) throw error;
    return startSeaweed({ accessKeyId: accessKey, secretAccessKey: secretKey }, isReady, tries - 1);
  }
}
