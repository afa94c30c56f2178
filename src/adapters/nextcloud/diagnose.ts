import type { Finding } from '../../core/backend';
import { isFailure } from '../../core/errors';
import { dataOf, type NextcloudApi } from './api';

// Addresses set aside for documentation. They are only named in a header, as those of callers.
const FAILING_CALLER = '192.0.2.1';
const BLAMELESS_CALLER = '192.0.2.2';

/** By whose address Nextcloud counts failed logins that come through the gateway. */
type Counting = 'callers' | 'gateway' | 'nobody';

const TRUST_ADVICE =
  "Add the gateway's address to trusted_proxies in Nextcloud's config.php, " +
  'keep HTTP_X_FORWARDED_FOR in forwarded_for_headers, and set trustsProxy: true for this backend.';

export async function diagnose(api: NextcloudApi, trustsProxy: boolean): Promise<Finding[]> {
  let status;
  try {
    status = await api.status();
  } catch (error) {
    if (!isFailure(error, 'unavailable')) throw error;
    const advice = error.message.includes('trusted_domains')
      ? `Add ${new URL(api.url).host} to trusted_domains in Nextcloud's config.php.`
      : "Set url to Nextcloud's own address: the one that status.php is directly below.";
    return [{ level: 'failure', message: error.message, advice }];
  }

  const server = `${status.productname} ${status.versionstring}`;
  if (status.maintenance || status.needsDbUpgrade) {
    const advice = 'Finish any upgrade, then run "occ maintenance:mode --off".';
    return [{ level: 'failure', message: `${server} is in maintenance mode.`, advice }];
  }
  return [
    { level: 'ok', message: `${server} answers.` },
    judge(await findCounting(api), trustsProxy),
  ];
}

/**
 * Anonymous capabilities show the delay that an address has earned. Where neither has one, an
 * unknown link is opened: that is counted apart from logins, and remembered for 12 hours.
 */
async function findCounting(api: NextcloudApi): Promise<Counting> {
  const counting = await compareDelays(api);
  if (counting !== 'nobody') return counting;

  await api.opensLink('ocs-gateway-check', '', FAILING_CALLER);
  return compareDelays(api);
}

async function compareDelays(api: NextcloudApi): Promise<Counting> {
  if (await hasDelay(api, BLAMELESS_CALLER)) return 'gateway';
  return (await hasDelay(api, FAILING_CALLER)) ? 'callers' : 'nobody';
}

async function hasDelay(api: NextcloudApi, address: string): Promise<boolean> {
  const client = api.as({ providerId: '', address });
  const { capabilities } = await dataOf(client.GET('/ocs/v2.php/cloud/capabilities'));
  const { delay = 0 } = Object(capabilities.bruteforce) as { delay?: number };
  return delay > 0;
}

function judge(counting: Counting, trustsProxy: boolean): Finding {
  if (counting === 'gateway') {
    return {
      level: trustsProxy ? 'failure' : 'warning',
      message:
        'Nextcloud does not trust the gateway as a proxy, so ' +
        (trustsProxy
          ? 'with trustsProxy set, 11 failed logins lock out every user.'
          : 'all callers share one small budget of failed logins.'),
      advice: TRUST_ADVICE,
    };
  }
  if (counting === 'nobody') {
    return {
      level: 'warning',
      message: 'Nextcloud did not count a failed attempt from the gateway.',
      advice: `Take the gateway off its brute-force allow list, if it is on it. ${TRUST_ADVICE}`,
    };
  }
  return trustsProxy
    ? { level: 'ok', message: 'Nextcloud trusts the gateway as a proxy.' }
    : {
        level: 'warning',
        message: 'Nextcloud trusts the gateway as a proxy, but the configuration does not say so.',
        advice: 'Set trustsProxy: true for this backend.',
      };
}
