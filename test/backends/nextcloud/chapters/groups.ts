import { type Form, UNAUTHORISED } from '../form';
import { isLive } from '../site';

const GROUPS = ['2024', 'R&D / Süd', 'admin', 'choir', 'staff'];
const AWKWARD = encodeURIComponent('R&D / Süd');

export function groupsChapter(form: Form) {
  const scene = { chapter: '04-groups', users: ['alice', 'bob', 'carol', 'dave', '1234'] };
  const admin = form.as('admin');
  const staff = { groupid: 'staff' };
  const nothing = { groupid: 'nothing' };
  const groupList = (groups: string[]) => form.either<unknown>(groups, { groups });
  const memberList = (ids: string[]) => form.either<unknown>({ groups: ids }, { users: ids });

  form.chapter('groups', scene, () => {
    test('are created once', async () => {
      for (const groupid of ['staff', 'choir', 'R&D / Süd', '2024']) {
        await admin.gets('POST cloud/groups', { groupid }, form.nothing);
      }
      await admin.isRefused('POST cloud/groups', staff, [102, 200], [102, 400]);
      await admin.isRefused('POST cloud/groups', {}, 400, [101, 400]);
    });

    test('are listed, searched and paged', async () => {
      await admin.gets('GET cloud/groups', {}, groupList(GROUPS));
      await admin.gets('GET cloud/groups', { search: 'ST' }, groupList(['staff']));
      for (const offset of [0, 3, 6]) {
        const page = GROUPS.slice(offset, offset + 3);
        await admin.gets('GET cloud/groups', { limit: 3, offset }, groupList(page));
      }
    });

    test('take members', async () => {
      for (const id of ['alice', 'bob', '1234']) {
        await admin.gets(`POST cloud/users/${id}/groups`, staff, form.nothing);
      }
      await admin.gets('POST cloud/users/alice/groups', { groupid: 'choir' });
      await admin.gets('POST cloud/users/alice/groups', { groupid: '2024' });

      await admin.isRefused('POST cloud/users/alice/groups', nothing, 400, [102, 400]);
      await admin.isRefused('POST cloud/users/nobody/groups', staff, 400, [103, 400]);
      await form
        .as('alice')
        .isRefused('POST cloud/users/alice/groups', { groupid: 'admin' }, UNAUTHORISED, 403);
    });

    test('are listed for a user', async () => {
      const { groups } = await admin.gets('GET cloud/users/alice/groups');
      expect(groups.sort()).toEqual(['2024', 'choir', 'staff']);
      await admin.gets('GET cloud/users/carol/groups', {}, { groups: [] });
      await admin.isRefused('GET cloud/users/nobody/groups', {}, 404, [998, 404]);
    });

    test('list their members', async () => {
      await admin.gets('GET cloud/groups/staff', {}, memberList(['1234', 'alice', 'bob']));
      await admin.gets(`GET cloud/groups/${AWKWARD}`, {}, memberList([]));
      await admin.isRefused('GET cloud/groups/nothing', {}, 404);
      await form.as('bob').isRefused('GET cloud/groups/staff', {}, UNAUTHORISED, 403);
    });

    test('may have a plus in their id', async () => {
      await admin.gets('POST cloud/groups', { groupid: 'a+b' });
      await admin.gets('GET cloud/groups/a%2Bb', {}, memberList([]));
      if (isLive) await admin.gets('GET cloud/groups/a%252Bb', {}, memberList([]));
      await admin.gets('DELETE cloud/groups/a%2Bb');
    });

    test('take subadmins', async () => {
      const promote = 'POST cloud/users/dave/subadmins';
      await admin.gets(promote, staff, form.nothing);
      await admin.isRefused('POST cloud/users/nobody/subadmins', staff, [101, 200], [101, 400]);
      await admin.isRefused(promote, nothing, [101, 200], [102, 400]);
      await admin.isRefused(promote, { groupid: 'admin' }, [101, 200], [103, 400]);

      await admin.gets('GET cloud/users/dave/subadmins', {}, ['staff']);
      await admin.isRefused('GET cloud/users/nobody/subadmins', {}, [101, 200], 404);

      const subadmins = form.either<unknown>({ groups: ['dave'] }, ['dave']);
      await admin.gets('GET cloud/groups/staff/subadmins', {}, subadmins);
      await admin.isRefused('GET cloud/groups/nothing/subadmins', {}, 404, [101, 400]);
      if (isLive) {
        await admin.isRefused('GET cloud/groups/a%0Ab/subadmins', {}, 404, [101, 400]);
        await admin.gets(`GET cloud/groups/${AWKWARD}/subadmins`);
        await form.as('dave').gets('GET cloud/users', {}, { users: ['1234', 'alice', 'bob'] });
      }
    });

    test('lose subadmins', async () => {
      const demote = 'DELETE cloud/users/dave/subadmins';
      await admin.gets(demote, staff, form.nothing);
      if (form.isVendor) await admin.isRefused(demote, staff, [102, 400]);
      else await admin.gets(demote, staff, form.nothing);
    });

    test('lose members', async () => {
      const unknownUser = 'DELETE cloud/users/nobody/groups';
      await admin.gets('DELETE cloud/users/alice/groups', { groupid: 'choir' }, form.nothing);
      if (form.isVendor) await admin.isRefused(unknownUser, staff, [103, 400]);
      else await admin.gets(unknownUser, staff, form.nothing);

      await admin.isRefused('DELETE cloud/users/alice/groups', nothing, 400, [102, 400]);
      const oneself = 'DELETE cloud/users/admin/groups';
      await admin.isRefused(oneself, { groupid: 'admin' }, 400, [105, 400]);
    });

    test('are deleted', async () => {
      await admin.gets('DELETE cloud/groups/choir', {}, form.nothing);
      await admin.isRefused('DELETE cloud/groups/choir', {}, [101, 200], [101, 400]);
      await admin.isRefused('DELETE cloud/groups/admin', {}, [102, 200], [102, 400]);
      await admin.gets(`DELETE cloud/groups/${AWKWARD}`, {}, form.nothing);
    });
  });
}
