import { isIPv6 } from 'node:net';
import { IPv6 } from 'ipaddr.js';

/** What limits count by. One IPv6 customer has a whole /64 to choose addresses from. */
export function networkOf(address: string): string {
  if (!address.includes(':') || !isIPv6(address) || !IPv6.isValid(address)) return address;
  const prefix = IPv6.parse(address).parts.slice(0, 4);
  return `${prefix.map((part) => part.toString(16)).join(':')}::/64`;
}

/** `host` is a name or an address, as a URL or `server.host` has it. */
export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d+){3}|::1|\[::1\])$/.test(host);
}
