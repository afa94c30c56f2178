import { startGateway } from '../../support/gateway';

const FROM_NEXTCLOUD = ['person', 'activity', 'sharing', 'federation', 'provisioning'];

/** A gateway with one provider, `team`, as in `config/nextcloud.yaml`. */
export function gatewayFor(url: string, backend: object = {}, { hasPrivateData = false } = {}) {
  const services = Object.fromEntries(FROM_NEXTCLOUD.map((service) => [service, 'cloud']));
  if (hasPrivateData) services.privatedata = 'here';
  return startGateway({
    // A test names its caller's address in X-Forwarded-For.
    server: { trustProxy: 1 },
    backends: {
      cloud: { type: 'nextcloud', url, timeout: '50s', ...backend },
      ...(hasPrivateData && { here: { type: 'local' } }),
    },
    providers: [{ id: 'team', auth: 'cloud', services }],
  });
}

/** The header of a caller at the `n`th address of those set aside for documentation. */
export function from(n: number) {
  return { 'x-forwarded-for': `203.0.113.${n}` };
}
