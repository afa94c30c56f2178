import { word } from '../../conformance/suite';
import { startGateway, type TestGateway } from '../../support/gateway';
import { startDreamwidth } from './stand-in';
import type { Account } from './stand-in/accounts';

export function configFor(backend: Record<string, unknown>) {
  const services = { person: 'dw', friend: 'dw', message: 'dw', activity: 'dw' };
  return {
    rateLimit: false,
    backends: { dw: { type: 'dreamwidth', ...backend } },
    providers: [{ id: 'journals', auth: 'dw', services }],
  };
}

export async function startBoth(options: Record<string, unknown> = {}) {
  const site = await startDreamwidth();
  const gateway: TestGateway = await startGateway(configFor({ url: site.url, ...options }));
  return {
    site,
    gateway,
    /** A new account, with clients that are logged in to it. */
    join(details: Partial<Account> = {}) {
      const account = site.accounts.add(`${word()}_x`, details);
      const { name, password } = account;
      return Object.assign(account, {
        v1: gateway.v1.as(name, password),
        v2: gateway.v2.as(name, password),
      });
    },
    async close() {
      await gateway.close();
      await site.close();
    },
  };
}

export type Both = Awaited<ReturnType<typeof startBoth>>;
export type Member = ReturnType<Both['join']>;
