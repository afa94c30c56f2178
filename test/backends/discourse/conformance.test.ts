import { conformance, type Fixture, type Subject } from '../../conformance';
import { startGateway, type TestGateway } from '../../support/gateway';
import { describeWith, variable } from '../../support/requirements';
import { describeCommunities, providerOn, TEXT } from './community';

function subjectOf(fixture: () => Fixture, { hasEvents = true } = {}): Subject {
  return {
    offers: {
      forum: 'all',
      comments: 'all',
      message: 'all',
      knowledgebase: ['list', 'get', 'add'],
      person: ['get', 'self', 'search', 'edit'],
      activity: ['list'],
      event: hasEvents ? ['list', 'get'] : [],
    },
    lacks: ['profile places', 'profile privacy', 'comment subjects', 'mean scores'],
    fixture,
  };
}

describeCommunities('Discourse, as a stand-in', (start) => {
  let fixture: Fixture;

  beforeAll(async () => {
    const { site, forum, ann, bob, general, gateway } = await start();
    // The suites post faster than people may. `limits.test.ts` keeps to the limits.
    site.limits.lift();
    const [post] = forum.addTopic(bob, 'Our meeting in spring', TEXT, { category: general }).posts;
    forum.events.push({ post, name: 'Spring meeting', starts: '2099-04-01T10:00:00.000Z' });
    fixture = {
      url: gateway.url,
      // One logs in by password, and the other by key.
      ann: { id: 'ann', login: 'ann', password: ann.password },
      bob: { id: 'bob', login: 'bob', password: forum.addUserKey(bob) },
      forumId: String(general.id),
      eventId: String(post.id),
    };
  });

  conformance(subjectOf(() => fixture));
});

describeWith(variable('OCS_TEST_DISCOURSE_URL', { optional: true }), 'A real Discourse', () => {
  const eventId = process.env.OCS_TEST_DISCOURSE_EVENT;
  let gateway: TestGateway;
  let fixture: Fixture;

  function setting(name: string) {
    const value = process.env[`OCS_TEST_DISCOURSE_${name}`];
    if (!value) throw new Error(`Set OCS_TEST_DISCOURSE_${name}: see docs/backends/discourse.md.`);
    return value;
  }

  function account(name: string) {
    const [login, ...secret] = setting(name).split(':');
    return { id: login, login, password: secret.join(':') };
  }

  beforeAll(async () => {
    const forumId = setting('CATEGORY');
    const knowledgebase = { categories: [forumId] };
    gateway = await startGateway({
      backends: { forum: { type: 'discourse', url: setting('URL'), knowledgebase } },
      providers: [{ id: 'community', ...providerOn('forum') }],
    });
    fixture = { url: gateway.url, ann: account('ANN'), bob: account('BOB'), forumId, eventId };
  });
  afterAll(() => gateway?.close());

  conformance(subjectOf(() => fixture, { hasEvents: eventId !== undefined }));
});
