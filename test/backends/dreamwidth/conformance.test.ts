import { conformance, type Fixture, type Subject } from '../../conformance';
import { startGateway, type TestGateway } from '../../support/gateway';
import { describeWith, variable } from '../../support/requirements';
import { type Both, configFor, startBoth } from './setup';

const OFFERS: Subject['offers'] = {
  person: ['self'],
  friend: ['list', 'sentInvitations', 'receivedInvitations', 'invite', 'approve', 'cancel'],
  message: 'all',
  activity: 'all',
};

describe('Dreamwidth (stand-in)', () => {
  let both: Both;
  let fixture: Fixture;

  beforeAll(async () => {
    both = await startBoth({ invitations: true });
    // The suites make more calls in a minute than a person may.
    both.site.limits.user = Infinity;
    const [ann, bob] = [both.join(), both.join()].map(({ name, password }) => ({
      id: name,
      login: name,
      password,
    }));
    fixture = { url: both.gateway.url, ann, bob };
  });
  afterAll(() => both.close());

  conformance({
    offers: OFFERS,
    lacks: ['anonymous reads', 'activity of friends'],
    fixture: () => fixture,
  });
});

const realServer = ['URL', 'ANN', 'BOB'].map((name) =>
  variable(`OCS_TEST_DREAMWIDTH_${name}`, { optional: true }),
);

describeWith(realServer, 'Dreamwidth (real server)', () => {
  let gateway: TestGateway;

  function account(nameAndSecret = '') {
    const [login, ...secret] = nameAndSecret.split(':');
    return { id: login, login, password: secret.join(':') };
  }

  beforeAll(async () => {
    const config = configFor({ url: process.env.OCS_TEST_DREAMWIDTH_URL, invitations: true });
    gateway = await startGateway({ ...config, cache: { ttl: '2s' } });
  });
  afterAll(() => gateway.close());

  conformance({
    offers: OFFERS,
    lacks: ['anonymous reads', 'activity of friends', 'instant delivery'],
    fixture: () => ({
      url: gateway.url,
      ann: account(process.env.OCS_TEST_DREAMWIDTH_ANN),
      bob: account(process.env.OCS_TEST_DREAMWIDTH_BOB),
    }),
  });
});
