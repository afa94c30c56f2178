import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { stringify } from 'yaml';
import { dataOf } from '../../conformance/suite';
import { CLI, runCli } from '../../support/processes';
import { scratchDir } from '../../support/scratch';
import { eventually } from '../../support/servers';
import { type Community, describeCommunities, providerOn, TEXT } from './community';
import { authorize } from './stand-in/user-api-keys';

describeCommunities('Commands for Discourse', (start) => {
  let community: Community;

  beforeAll(async () => {
    community = await start();
  });

  describe('discourse-key', () => {
    /** Leaves the input open, as a terminal does. */
    async function askForKey(paste: (shown: string) => string) {
      const { forum, ann, server } = community;
      const child = spawn(process.execPath, [CLI, 'discourse-key', server.url]);
      const ended = Promise.all([text(child.stdout), once(child, 'close')]);
      let stderr = '';
      child.stderr.on('data', (part) => (stderr += part));
      try {
        await eventually(() => expect(stderr).toContain('paste'), 50_000);
        child.stdin.write(paste(authorize(forum, ann, String(/^http\S+/m.exec(stderr)))));
        const [stdout, [status]] = await ended;
        return { status, stdout, stderr };
      } finally {
        child.kill();
      }
    }

    test('prints a key, alone, with which the user can post', async () => {
      const { ann, general, as } = community;
      const { status, stdout } = await askForKey((shown) => shown.replaceAll('\n', ' \r\n'));
      expect({ status, stdout }).toEqual({
        status: 0,
        stdout: expect.stringMatching(/^\w{32}\n$/),
      });
      const topic = { forum: general.id, subject: 'Posted with my new key', content: TEXT };
      await dataOf(as(ann, stdout.trim()).post('forum/topic/add', topic));
    });

    test('says that a text is not whole', async () => {
      expect(await askForKey((shown) => `${shown.slice(61)}\n`)).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringContaining('not the whole text'),
      });
    });
  });

  describe('check', () => {
    async function check(settings: object) {
      const folder = scratchDir();
      const file = join(folder, 'gateway.yaml');
      const forum = { type: 'discourse', url: community.server.url, ...settings };
      const providers = [{ id: 'community', ...providerOn('forum') }];
      writeFileSync(file, stringify({ backends: { forum }, providers }));
      const { status, stdout, stderr } = await runCli([
        'check',
        '--config',
        file,
        '--data-dir',
        folder,
      ]);
      return { status, output: stdout + stderr };
    }

    test('passes a site, and warns of a category that strangers cannot see', async () => {
      const { status, output } = await check({
        knowledgebase: { categories: [community.help.id, 99] },
        impersonate: { apiKey: community.forum.allUsersKey, realms: ['forum'] },
      });
      expect(output).toContain('Discourse shows 2 categories to everyone.');
      expect(output).toContain('Discourse accepts impersonate.apiKey.');
      expect(output.match(/Category \d+ is private/g)).toEqual(['Category 99 is private']);
      expect(status).toBe(0);
    });

    test('fails a wrong key and an unknown realm, and does not show the key', async () => {
      const { status, output } = await check({
        impersonate: { apiKey: 'not-the-key', realms: ['ofice'] },
      });
      expect(output).toContain('Discourse refuses impersonate.apiKey.');
      expect(output).toContain('impersonate.realms names ofice');
      expect(output).not.toContain('not-the-key');
      expect(status).toBe(1);
    });

    test('fails an address that is not the front page', async () => {
      const { status, output } = await check({ url: `${community.server.url}/latest` });
      expect(output).toContain("Set url to the site's front page");
      expect(status).toBe(1);
    });
  });
});
