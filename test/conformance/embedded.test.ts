import { describeOnEachDatabase } from '../support/database';
import { type Community, EVERY_SERVICE, startCommunity } from './embedded';
import { conformance } from './index';

describeOnEachDatabase('the embedded backend', (freshDatabase) => {
  let community: Community;

  beforeAll(async () => {
    community = await startCommunity(await freshDatabase());
  });

  afterAll(() => community.gateway.close());

  conformance({ offers: EVERY_SERVICE, fixture: () => community });
});
