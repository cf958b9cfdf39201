import type { LookupAddress, LookupOptions } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';

type Address = ipaddr.IPv4 | ipaddr.IPv6;
type Subnet = [Address, number];
export type Resolver = (name: string, options: LookupOptions) => Promise<LookupAddress[]>;

const NAMED_NETWORKS: Partial<Record<string, string[]>> = {
  loopback: ['127.0.0.0/8', '::1/128'],
  linklocal: ['169.254.0.0/16', 'fe80::/10'],
  uniquelocal: ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', 'fc00::/7'],
};
const GLOBAL_UNICAST = ipaddr.parseCIDR('2000::/3');
const NAT64 = ipaddr.parseCIDR('64:ff9b::/96');

const systemResolver: Resolver = (name, options) => lookup(name, { ...options, all: true });

/** Keeps webhooks to public unicast addresses and the `networks` that the operator has allowed. */
export class AddressGuard {
  readonly #allowed: readonly Subnet[];

  constructor(
    networks: readonly string[] = [],
    private readonly resolve: Resolver = systemResolver,
  ) {
    this.#allowed = networks.flatMap((network) => NAMED_NETWORKS[network] ?? network).map(parseSubnet);
  }

  allows(text: string): boolean {
    // The library takes the obsolete form "::1.2.3.4" for an IPv4-mapped address, and a socket does not.
    if (isIP(text) === 0 || !ipaddr.isValid(text) || /^::\d+\./.test(text)) return false;
    // A socket reaches an IPv4-mapped address over IPv4.
    const unmapped = ipaddr.process(text);
    const forms = [unmapped, ipaddr.parse(text)];
    return isPublic(unmapped) || this.#allowed.some((subnet) => forms.some((form) => isIn(form, subnet)));
  }

  /** Why the URL is refused, if that shows without resolving a name. A socket calls no `lookup` for an address. */
  refusalOf({ hostname }: URL): string | undefined {
    const host = hostname.replace(/^\[|\]$/g, '');
    if (isIP(host) !== 0) return this.allows(host) ? undefined : refusal(host);
    if (!/(?:^|\.)localhost\.?$/.test(host)) return undefined;
    return this.allows('127.0.0.1') || this.allows('::1') ? undefined : refusal(host);
  }

  /** For a socket, which then connects to the very addresses that were checked. */
  readonly lookup: LookupFunction = (name, options, done) => {
    this.resolve(name, options).then(
      (found) => {
        const allowed = found.filter(({ address }) => this.allows(address));
        const [first] = allowed;
        if (first === undefined)
          done(new Error(refusal(`${name} (${found[0]?.address ?? 'no address'})`)), []);
        else if (options.all === true) done(null, allowed);
        else done(null, first.address, first.family);
      },
      (error: unknown) => {
        done(error as Error, []);
      },
    );
  };
}

function refusal(host: string): string {
  return `${host} is not a public address, and MASTERPAGE_WEBHOOK_NETWORKS does not allow it.`;
}

function parseSubnet(text: string): Subnet {
  return ipaddr.parseCIDR(text.includes('/') ? text : `${text}/${isIP(text) === 4 ? 32 : 128}`);
}

function isIn(address: Address, subnet: Subnet): boolean {
  return address.kind() === subnet[0].kind() && address.match(subnet);
}

function isPublic(address: Address): boolean {
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast';
  // On an IPv6-only network, every IPv4 host resolves to one of these.
  if (isIn(address, NAT64)) return isPublic(ipaddr.fromByteArray(address.toByteArray().slice(12)));
  return address.range() === 'unicast' && isIn(address, GLOBAL_UNICAST) && !isIsatap(address);
}

/** A tunnel to the IPv4 address in its last 32 bits. Unlike 6to4 and Teredo, it has no prefix of its own. */
function isIsatap({ parts }: ipaddr.IPv6): boolean {
  return [0, 0x100, 0x200, 0x300].includes(parts[4] ?? 0) && parts[5] === 0x5efe;
}
