import { OPERATIONS } from '../../../src/core/operations/table';
import { describeWith } from '../../support/requirements';
import { activityChapter } from './chapters/activity';
import { appsChapter } from './chapters/apps';
import { clientsChapter } from './chapters/clients';
import { federationChapter } from './chapters/federation';
import { groupsChapter } from './chapters/groups';
import { loginsChapter } from './chapters/logins';
import { peopleChapter } from './chapters/people';
import { sharingChapter } from './chapters/sharing';
import { usersChapter } from './chapters/users';
import { Form } from './form';
import { anyServer, isLive, openSite, type Site } from './site';

// All that may run on a real server is in this one file, so that nothing runs beside it there.

const FORMS = [
  ['as 2.0 specifies', 'v2.php', 'xml', false],
  ['as 2.0 specifies', 'v2.php', 'json', false],
  ['as vendors write', 'v2.php', 'json', true],
  ['as vendors write', 'v1.php', 'xml', true],
] as const;

describeWith(anyServer, isLive ? 'a real Nextcloud' : 'a recorded Nextcloud', () => {
  let site: Site;
  beforeAll(async () => void (site = await openSite()));
  afterAll(() => site?.close());

  describe.each(FORMS)('%s, on %s in %s', (_words, surface, format, isVendor) => {
    const form = new Form(surface, format, isVendor, () => site);
    usersChapter(form);
    groupsChapter(form);
    appsChapter(form);
    sharingChapter(form);
    activityChapter(form);
    federationChapter(form);

    test('has served all 33 operations', () => {
      const specified = OPERATIONS.filter(({ spec }) => spec === '2.0');
      expect(specified).toHaveLength(33);
      expect(specified.filter((one) => !form.served.has(one)).map(({ route }) => route)).toEqual(
        [],
      );
    });
  });

  const form = new Form('v2.php', 'json', false, () => site);
  peopleChapter(form);
  clientsChapter(form);
  loginsChapter(form);
});
