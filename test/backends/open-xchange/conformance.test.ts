import { conformance, type Fixture, type Subject } from '../../conformance';
import { startGateway, type TestGateway } from '../../support/gateway';
import { describeWith, variable } from '../../support/requirements';
import { ADD_ONS, configFor, useOffice } from './office';

const SUBJECT: Omit<Subject, 'fixture'> = {
  offers: {
    person: ['self', 'get', 'search', 'edit'],
    event: 'all',
    message: 'all',
    content: ['categories', 'list', 'get', 'download', 'add', 'edit', 'remove', 'uploadDownload'],
    privatedata: 'all',
  },
  // Events do keep their details, but their times come back in the user's own zone.
  lacks: [
    'anonymous reads',
    'shared data',
    'profile places',
    'profile privacy',
    'content details',
    'event details',
  ],
};

describe.each(['chronos', 'calendar'] as const)('on the stand-in in its %s form', (form) => {
  const office = useOffice(form);
  let fixture: Fixture;
  beforeAll(() => {
    // The suites expect her times with the offset 0.
    const ann = office.join({ login_info: 'ann', timezone: 'Africa/Abidjan' });
    const bob = office.join({ login_info: 'bob', timezone: 'America/New_York' });
    fixture = { url: office.gateway.url, ann, bob, categoryId: ADD_ONS };
  });
  conformance({ ...SUBJECT, fixture: () => fixture });
});

describeWith(variable('OCS_TEST_OPEN_XCHANGE_URL', { optional: true }), 'on a real server', () => {
  let gateway: TestGateway;
  let fixture: Fixture;
  beforeAll(async () => {
    const categoryId = setting('FOLDER');
    const [ann, bob] = [accountOf('ANN'), accountOf('BOB')];
    gateway = await startGateway(configFor(setting('URL'), { folders: [categoryId] }));
    fixture = { url: gateway.url, ann, bob, categoryId };
  });
  afterAll(() => gateway?.close());
  conformance({
    ...SUBJECT,
    lacks: [...SUBJECT.lacks, 'instant delivery', 'verbatim text'],
    fixture: () => fixture,
  });
});

function setting(name: string) {
  const value = process.env[`OCS_TEST_OPEN_XCHANGE_${name}`];
  if (!value) throw new Error(`Set OCS_TEST_OPEN_XCHANGE_${name} too.`);
  return value;
}

/** From `login:password`. */
function accountOf(name: string) {
  const [login, ...password] = setting(name).split(':');
  return { id: login, login, password: password.join(':') };
}
