import { isLoopback } from '../../core/address';
import type { Finding } from '../../core/backend';

/** For the `diagnose` of a backend that is sent users' passwords. */
export function warnOfPlainHttp(url: string): Finding[] {
  const { protocol, hostname } = new URL(url);
  if (protocol === 'https:' || isLoopback(hostname)) return [];
  const message = "Users' passwords travel to this backend unencrypted.";
  return [{ level: 'warning', message, advice: 'Use an https address.' }];
}
