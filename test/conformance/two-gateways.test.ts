import { startGateway, type TestGateway } from '../support/gateway';
import { allOn, type Community, EVERY_SERVICE, startCommunity } from './embedded';
import { conformance } from './index';

describe('a gateway in front of a gateway', () => {
  let behind: Community;
  let front: TestGateway;

  beforeAll(async () => {
    behind = await startCommunity();
    front = await startGateway({
      rateLimit: false,
      backends: { behind: { type: 'ocs', url: `${behind.url}/ocs/v1/`, timeout: '50s' } },
      providers: [{ id: 'front', auth: 'behind', services: allOn('behind') }],
    });
  });

  afterAll(async () => {
    await front.close();
    await behind.gateway.close();
  });

  conformance({
    offers: {
      ...EVERY_SERVICE,
      // A confirmation mail's link leads to the server that sent it.
      person: [
        'register',
        'search',
        'get',
        'self',
        'edit',
        'balance',
        'attributes',
        'setAttribute',
        'removeAttribute',
      ],
    },
    lacks: ['live listings'],
    fixture: () => ({ ...behind, url: front.url }),
  });
});
