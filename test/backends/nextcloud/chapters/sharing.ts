import type { Form } from '../form';
import { configure, isLive } from '../site';

export const SHARES = 'apps/files_sharing/api/v1/shares';

const scene = {
  chapter: '06-sharing',
  users: ['alice', 'bob', 'carol'],
  groups: { staff: ['alice', 'bob'] },
  files: {
    '/welcome.txt': 'welcome\n',
    '/Drop/': '',
    '/Docs/': '',
    '/Docs/plan.txt': 'the plan\n',
    '/Docs/Ünï & <co>.txt': 'awkward\n',
  },
};

/** Gives the id of the new share, which must match `expected`. */
export async function share(
  form: Form,
  parameters: Record<string, string | number>,
  expected = {},
) {
  const wrapped = form.either<unknown>([expected], expected);
  const data = await form.as('alice').gets(`POST ${SHARES}`, parameters, wrapped);
  return form.isVendor ? data : data[0];
}

export function sharingChapter(form: Form) {
  const alice = form.as('alice');
  const ids: Record<string, string> = {};
  const one = (name: string) => `${SHARES}/${ids[name]}`;
  const updated = (fields: object) => form.either<unknown>(null, fields);

  async function pathsOf(user: string, query = {}) {
    const shares = await form.as(user).gets(`GET ${SHARES}`, query);
    return shares.map(({ path }: { path: string }) => path);
  }

  form.chapter('shares', scene, () => {
    test('are none at first', async () => {
      if (form.isVendor) await alice.gets(`GET ${SHARES}`, {}, []);
      else await alice.isRefused(`GET ${SHARES}`, {}, 404);
    });

    test('are made with a user and a group', async () => {
      const file = { path: '/welcome.txt', shareType: 0, shareWith: 'bob' };
      const made = await share(form, file, {
        item_type: 'file',
        share_type: 0,
        share_with: 'bob',
        path: '/welcome.txt',
        permissions: 19,
        expiration: null,
        token: null,
        uid_owner: 'alice',
        displayname_owner: 'Alice Arden',
      });
      expect(typeof made.id).toBe(form.format === 'json' && !form.isVendor ? 'number' : 'string');
      ids.file = made.id;

      const folder = { path: '/Docs', shareType: 1, shareWith: 'staff' };
      ids.folder = (await share(form, folder, { item_type: 'folder', permissions: 31 })).id;
    });

    test('are made as links, whose password hash stays hidden', async () => {
      const token = expect.stringMatching(/^\w{15,}$/);
      const readOnly = { permissions: form.either(1, 17), share_with: null, token };
      ids.link = (await share(form, { path: '/Docs/plan.txt', shareType: 3 }, readOnly)).id;

      const guarded = { path: '/Docs', shareType: 3, password: 'link-pass-0001' };
      const expireDate = `${new Date().getFullYear() + 1}-06-12`;
      const made = await share(form, { ...guarded, expireDate }, { share_with: null });
      expect(made.expiration).toMatch(form.either(/^\d{4}-06-12$/, /^\d{4}-06-12 23:59:59$/));
      expect(made.password).toBe('redacted');
      ids.guarded = made.id;
    });

    if (isLive) {
      test("take ownCloud's name for a link as Nextcloud's label", async () => {
        const link = { path: '/Drop', shareType: 3, name: 'Inbox' };
        await share(form, link, { name: 'Inbox', label: 'Inbox' });
      });
    }

    test('keep an awkward name', async () => {
      const path = '/Docs/Ünï & <co>.txt';
      await share(form, { path, shareType: 0, shareWith: 'carol', permissions: 31 }, { path });
    });

    test('are refused with the code for the cause', async () => {
      const create = `POST ${SHARES}`;
      const welcome = { path: '/welcome.txt', shareType: 0 };
      await alice.isRefused(create, { ...welcome, shareType: 99 }, 400);
      await alice.isRefused(create, { shareType: 3 }, 404);
      await alice.isRefused(create, { path: '/nothing', shareType: 3 }, 404);
      await alice.isRefused(create, { ...welcome, shareWith: 'nobody' }, 404);
      await alice.isRefused(create, { ...welcome, shareWith: 'alice' }, 404, 403);
    });

    test('are listed', async () => {
      const all = await pathsOf('alice');
      expect(all).toEqual(expect.arrayContaining(['/welcome.txt', '/Docs', '/Docs/plan.txt']));
      expect(await pathsOf('alice', { path: '/' })).toEqual(all);
      expect(await pathsOf('alice', { path: '/welcome.txt' })).toEqual(['/welcome.txt']);
      expect(await pathsOf('alice', { path: '/Docs', subfiles: 1 })).toContain('/Docs/plan.txt');
      expect(await pathsOf('alice', { subfiles: true })).toContain('/Docs');
      expect(await pathsOf('bob', { shared_with_me: true })).toContain('/welcome.txt');

      await alice.isRefused(`GET ${SHARES}`, { path: '/welcome.txt', subfiles: true }, 400);
      await alice.isRefused(`GET ${SHARES}`, { path: '/nothing' }, 404);
      await alice.isRefused(`GET ${SHARES}`, { path: '/../bob' }, 400);
    });

    test('are shown to their parties alone', async () => {
      await alice.gets(`GET ${one('file')}`, {}, [{ id: ids.file, share_with: 'bob' }]);
      await form.as('carol').isRefused(`GET ${one('file')}`, {}, [404, 200], 404);
      for (const id of ['9999', 'inherited', `${ids.file}%2Fsend-email`]) {
        await alice.isRefused(`GET ${SHARES}/${id}`, {}, [404, 200], 404);
      }
    });

    test('are changed', async () => {
      const password = 'link-pass-0002';
      await alice.gets(`PUT ${one('folder')}`, { permissions: 1 }, updated({ permissions: 1 }));
      await alice.gets(`PUT ${one('link')}`, { password }, updated({ password: 'redacted' }));
      await alice.gets(`PUT ${one('link')}`, { password: '' }, updated({ password: null }));

      await alice.isRefused(`PUT ${one('file')}`, {}, 400);
      await alice.isRefused(`PUT ${SHARES}/9999`, { permissions: 1 }, 404);
      await form.as('bob').isRefused(`PUT ${one('file')}`, { permissions: 1 }, 404, 403);
    });

    test('take no uploads where the administrator forbids it', async () => {
      await configure(form.site(), 'core', 'shareapi_allow_public_upload', 'no');
      await alice
        .isRefused(`PUT ${one('guarded')}`, { publicUpload: true }, [403, 200], 403)
        .finally(() => configure(form.site(), 'core', 'shareapi_allow_public_upload', 'yes'));
    });

    test('are ended', async () => {
      await form.as('carol').isRefused(`DELETE ${one('file')}`, {}, [404, 200], 404);
      await alice.gets(`DELETE ${one('file')}`, {}, form.nothing);
    });

    test('of a file take the permissions 31, as in the example of 2.0', async () => {
      const file = { path: '/welcome.txt', shareType: 0, shareWith: 'carol', permissions: 1 };
      const { id } = await share(form, file);
      await alice.gets(`PUT ${SHARES}/${id}`, { permissions: 31 }, updated({ permissions: 19 }));
    });
  });
}
