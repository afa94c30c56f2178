import type { Finding } from '../core/backend';
import { OPERATIONS } from '../core/operations/table';
import { type MountedBackend, type Provider, serves } from '../core/provider';
import { ASSIGNABLE_SERVICES, type ServiceName } from '../core/services/ports';

const MOST_ROUTES_NAMED = 4;

/** What each service of the provider can do, given which backends have failed their check. */
export function checkProvider(provider: Provider, failed: ReadonlySet<MountedBackend>): Finding[] {
  const { auth, services, listed } = provider;
  const findings = ASSIGNABLE_SERVICES.flatMap((service) => {
    const backend = services[service];
    return backend ? [checkService(provider, service, backend, failed.has(backend))] : [];
  });

  if (!auth) findings.unshift({ level: 'ok', message: 'It has no auth, so it takes no logins.' });
  else if (failed.has(auth)) findings.unshift(outOfOrder('logins', auth));
  else findings.unshift({ level: 'ok', message: `logins: checked by ${auth.name}.` });

  if (listed && !services.content) {
    findings.push({
      level: 'warning',
      message: 'It is in providers.xml and has no content, which makes KNewStuff report an error.',
      advice: 'Set listed: false, if Get New Stuff uses this gateway.',
    });
  }
  return findings;
}

function checkService(
  provider: Provider,
  service: ServiceName,
  backend: MountedBackend,
  hasFailed: boolean,
): Finding {
  if (hasFailed) return outOfOrder(service, backend);

  const all = OPERATIONS.filter(
    (operation) =>
      'service' in operation && operation.service === service && operation.spec !== 'extension',
  );
  const lacking = all.filter((operation) => !serves(provider, operation));
  const share = `${all.length - lacking.length} of ${all.length} operations`;
  if (lacking.length === all.length) {
    const advice = provider.auth ? 'Name another backend.' : 'Give the provider an auth backend.';
    return { level: 'failure', message: `${service}: ${share}, from ${backend.name}.`, advice };
  }

  const named = lacking.slice(0, MOST_ROUTES_NAMED).map(({ route }) => route);
  const rest = lacking.length > named.length ? ', and more' : '';
  const absent = named.length > 0 ? ` Not ${named.join(', ')}${rest}.` : '';
  return { level: 'ok', message: `${service}: ${share}, from ${backend.name}.${absent}` };
}

function outOfOrder(what: string, { name }: MountedBackend): Finding {
  return { level: 'failure', message: `${what}: out of order until the backend ${name} works.` };
}
