import { type Form, UNAUTHORISED } from '../form';

export function appsChapter(form: Form) {
  const admin = form.as('admin');

  form.chapter('apps', { chapter: '05-apps', users: ['alice', 'carol'] }, () => {
    test('are listed once each, those that are always on too', async () => {
      const { apps } = await admin.gets('GET cloud/apps');
      expect(apps).toEqual(expect.arrayContaining(['files', 'activity', 'admin_audit']));
      expect(new Set(apps).size).toBe(apps.length);
      await form.as('carol').isRefused('GET cloud/apps', {}, UNAUTHORISED, 403);
    });

    test('are described', async () => {
      const files = { id: 'files', name: 'Files', description: 'File Management' };
      await admin.gets('GET cloud/apps/files', {}, files);
      await admin.isRefused('GET cloud/apps/nothing', {}, 404, [998, 404]);
    });

    test('are turned off and on', async () => {
      await admin.gets('DELETE cloud/apps/activity', {}, form.nothing);
      await admin.gets('POST cloud/apps/activity', {}, form.nothing);
      await admin.isRefused('POST cloud/apps/nothing', {}, 404, [998, 404]);
      await admin.isRefused('DELETE cloud/apps/files', {}, 400, [996, 500]);
    });
  });
}
