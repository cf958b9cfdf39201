import { TestEnvironment } from 'jest-environment-node';

/** Gives tests the built server, loaded by Node once for each worker. Jest would load it anew for each file. */
export default class ServerEnvironment extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.loadNatively = (specifier) => import(specifier);
    this.global.loadServer = () => import('../../dist/hosting/server.js');
  }
}
