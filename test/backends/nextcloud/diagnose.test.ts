import { NextcloudApi } from '../../../src/adapters/nextcloud/api';
import { diagnose } from '../../../src/adapters/nextcloud/diagnose';
import { BackendHttp } from '../../../src/adapters/shared/http';
import { describeWith, reference } from '../../support/requirements';
import { send, type StandIn, startStandIn } from './stand-in';
import { recorded } from './stand-in/recordings';

describeWith(reference, 'what check finds of Nextcloud', () => {
  let nextcloud: StandIn;
  beforeAll(async () => void (nextcloud = await startStandIn()));
  afterAll(() => nextcloud.close());
  beforeEach(() => nextcloud.open());

  async function findings(trustsProxy = false) {
    const http = new BackendHttp({ timeoutMs: 50_000 });
    const api = new NextcloudApi(`${nextcloud.url}/`, http);
    const found = await diagnose(api, trustsProxy).finally(() => http.close());
    return found.map(({ level, message, advice = '' }) => `${level}: ${message} ${advice}`);
  }

  test.each([
    [false, false, /^warning: Nextcloud does not trust the gateway as a proxy.*trusted_proxies/],
    [false, true, /^failure: Nextcloud does not trust the gateway as a proxy.*lock out every/],
    [true, false, /^warning: .*configuration does not say so.*trustsProxy: true/],
    [true, true, /^ok: Nextcloud trusts the gateway as a proxy/],
  ])('where it trusts the gateway: %s, and is said to: %s', async (trusts, isSaidTo, words) => {
    nextcloud.trustsProxy = trusts;
    const expected = ['ok: Nextcloud 33.0.2 answers. ', expect.stringMatching(words)];
    expect(await findings(isSaidTo)).toEqual(expected);
    expect(await findings(isSaidTo)).toEqual(expected);

    expect(nextcloud.logins.countFor('127.0.0.1')).toBe(0);
    expect(nextcloud.requests.filter(({ method }) => method === 'PROPFIND')).toHaveLength(1);
  });

  test('in maintenance', async () => {
    nextcloud.inMaintenance = true;
    expect(await findings()).toEqual([expect.stringMatching(/^failure.*maintenance:mode --off/)]);
  });

  test('at an address that is no trusted domain', async () => {
    const refusal = recorded('untrusted Host header on status.php');
    nextcloud.intercept = (_request, response) => send(response, refusal);
    expect(await findings()).toEqual([expect.stringMatching(/^failure.*Add 127.*trusted_domains/)]);
  });
});
