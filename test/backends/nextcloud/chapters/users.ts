import { type Form, UNAUTHORISED } from '../form';
import { isLive } from '../site';

const EVERYONE = '1234,admin,alice,bob,carol,dave,details,erin,f g@home,nina'.split(',');
const ERIN = {
  userid: 'erin',
  password: 'erin-pass-0001',
  displayName: 'Erin <E> & Co',
  email: 'erin@cloud.example',
  quota: '1 GB',
};

export function usersChapter(form: Form) {
  const scene = {
    chapter: '03-users',
    users: ['alice', 'bob', 'carol', 'nina'],
    hasPrivateData: true,
  };
  const admin = form.as('admin');
  const alice = form.as('alice');

  form.chapter('users', scene, () => {
    test('are created once', async () => {
      const dave = { userid: 'dave', password: 'dave-pass-0001' };
      await admin.gets('POST cloud/users', dave, form.either<unknown>(null, { id: 'dave' }));
      await admin.isRefused('POST cloud/users', dave, 400, [102, 400]);

      await admin.gets('POST cloud/users', ERIN);
      await admin.gets('POST cloud/users', { userid: '1234', password: '1234-pass-0001' });
      await admin.gets('POST cloud/users', { userid: 'f g@home', password: 'fg-pass-0001' });
      await admin.gets('POST cloud/users', { userid: 'details', password: 'details-pass-0001' });
    });

    test('are not created from bad input', async () => {
      const zoe = { userid: 'zoë', password: 'zoe-pass-0001' };
      await admin.isRefused('POST cloud/users', zoe, 400, [101, 400]);
      await admin.isRefused('POST cloud/users', { userid: 'gus' }, 400, [108, 400]);
      await admin.isRefused('POST cloud/users', { password: 'x-pass-00001' }, 400, [101, 400]);
      const inNoGroup = { userid: 'gus', password: 'gus-pass-0001', 'groups[]': 'nothing' };
      await admin.isRefused('POST cloud/users', inNoGroup, 400, [104, 400]);
    });

    test('are listed with their ids as text', async () => {
      await admin.gets('GET cloud/users', {}, { users: EVERYONE });
      await admin.gets('GET cloud/users', { search: 'brandt' }, { users: ['bob'] });
    });

    test('are listed in pages that end and repeat nothing', async () => {
      for (const offset of [0, 4, 8, 12]) {
        const users = EVERYONE.slice(offset, offset + 4);
        await admin.gets('GET cloud/users', { limit: 4, offset }, { users });
      }
    });

    test('are described', async () => {
      const record = { id: 'erin', displayname: 'Erin <E> & Co', email: 'erin@cloud.example' };
      await admin.gets('GET cloud/users/erin', {}, { ...record, enabled: true });
      await admin.gets('GET cloud/users/f%20g%40home', {}, { id: 'f g@home', email: null });
      await alice.gets('GET cloud/users/alice', {}, { displayname: 'Alice Arden' });
      if (isLive) await admin.gets('GET cloud/users/details', {}, { id: 'details' });

      await admin.isRefused('GET cloud/users/nobody', {}, 404);
      await alice.isRefused('GET cloud/users/bob', {}, UNAUTHORISED, [998, 404]);
    });

    test('are edited, and show it at once', async () => {
      const edit = 'PUT cloud/users/dave';
      await admin.gets('GET cloud/users/dave', {}, { displayname: 'dave' });
      await admin.isRefused(edit, { key: 'email', value: 'not-an-address' }, 400, [101, 400]);
      await admin.gets(edit, { key: 'displayname', value: 'Dave Dörr' }, form.nothing);
      await admin.gets(edit, { key: 'quota', value: 3_000_000 }, form.nothing);
      await form.site().behindTheScenes('dave', 'PUT', 'remote.php/webdav/big', 'x'.repeat(1e5));

      const relative = form.either(3, 3.29);
      const quota = { free: 2_940_870, used: 100_000, total: 3_040_870, relative };
      await admin.gets('GET cloud/users/dave', {}, { displayname: 'Dave Dörr', quota });
    });

    test('lose their old password at once', async () => {
      const dave = form.as('dave');
      await dave.gets('GET cloud/user', {}, { id: 'dave' });
      await dave.gets('PUT cloud/users/dave', { key: 'password', value: 'dave-pass-0002' });

      await dave.isRefused('GET cloud/user', {}, UNAUTHORISED);
      await form.as('dave', 'dave-pass-0002').gets('GET cloud/user', {}, { id: 'dave' });
    });

    test('are not edited beyond what is allowed', async () => {
      const dave = form.as('dave', 'dave-pass-0002');
      const email = { key: 'email', value: 'x@cloud.example' };
      await dave.isRefused(
        'PUT cloud/users/dave',
        { key: 'quota', value: 'none' },
        400,
        [113, 400],
      );
      await dave.isRefused('PUT cloud/users/bob', email, UNAUTHORISED, [998, 404]);
      await admin.isRefused('PUT cloud/users/nobody', email, UNAUTHORISED, [998, 404]);
      await admin.isRefused('PUT cloud/users/dave', { key: 'email' }, 400, [101, 400]);
    });

    if (isLive) {
      test('are not reached by an id that goes on as a path', async () => {
        const email = { key: 'email', value: 'x@cloud.example' };
        await admin.isRefused('PUT cloud/users/bob%2Fdisable', email, UNAUTHORISED, [998, 404]);
        await admin.isRefused('GET cloud/users/bob%2Fgroups', {}, 404);
        await admin.isRefused('GET cloud/users/bob%0Agroups', {}, 404);
        await admin.gets('GET cloud/users/bob', {}, { enabled: true });
      });
    }

    test('have private data, the same on every surface', async () => {
      const entry = 'myStore/myKey';
      const stored = [{ app: 'myStore', key: 'myKey', value: '007 <&>' }];
      await alice.gets(
        `POST privatedata/setattribute/${entry}`,
        { value: '007 <&>' },
        form.nothing,
      );
      await alice.gets(`GET privatedata/getattribute/${entry}`, {}, stored);
      await form.as('bob').gets(`GET privatedata/getattribute/${entry}`, {}, []);

      const byEmail = form.gateway.v1.as('alice@cloud.example', 'alice-pass-0001');
      expect((await byEmail.get(`privatedata/getattribute/${entry}`)).data).toMatchObject(stored);

      await alice.gets(`POST privatedata/deleteattribute/${entry}`, {}, form.nothing);
      await alice.gets(`GET privatedata/getattribute/${entry}`, {}, []);
    });

    test('are deleted, with their login and their private data', async () => {
      const erin = form.as('erin');
      await erin.gets('POST privatedata/setattribute/app/key', { value: 'hers' });
      await erin.gets('GET privatedata/getattribute/app/key', {}, [{ value: 'hers' }]);
      await admin.gets('DELETE cloud/users/erin', {}, form.nothing);

      await erin.isRefused('GET privatedata/getattribute/app/key', {}, UNAUTHORISED);
      await admin.isRefused('DELETE cloud/users/erin', {}, UNAUTHORISED, [998, 404]);
      await admin.isRefused('DELETE cloud/users/admin', {}, 400, [101, 400]);
      await alice.isRefused('DELETE cloud/users/bob', {}, UNAUTHORISED, 403);

      await admin.gets('POST cloud/users', ERIN);
      await erin.gets('GET privatedata/getattribute/app/key', {}, []);
    });
  });
}
