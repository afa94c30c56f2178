import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from '../../conformance/seeds';
import { AWKWARD_TEXT, dataOf, firstOf } from '../../conformance/suite';
import { scratchDir } from '../../support/scratch';
import { type Desktop, JUST_NOW, lostFields } from './desktop';

const LINKED_FILE = {
  downloadname2: 'For Debian',
  downloadlink2: 'https://example.org/theme.deb',
  downloaddistributiontype2: 1100,
  downloadgpgfingerprint2: '6AD9 150F',
  downloadgpgsignature2: 'iEYEABEC=A6Dy',
};

export function contentTests(desktop: Desktop) {
  async function add(name: string, details: Record<string, string | number> = {}) {
    const item = { type: desktop.community.categoryId, name, ...details };
    return (await desktop.call('content.add', item, 'ann')).id as string;
  }

  const names = async (query: Record<string, string | number>) =>
    (await desktop.call('content.list', query)).map(({ name }: { name: string }) => name);

  test.each(['categories', 'licenses', 'distributions', 'homepages'])(
    'reads all %s',
    async (list) => {
      const sent = await dataOf(desktop.community.stranger.v1.get(`content/${list}`));
      const read = await desktop.call(`content.${list}`);
      expect(read).toHaveLength(sent.length);
      expect(read.length).toBeGreaterThan(0);
      read.forEach((choice: object, at: number) =>
        expect(lostFields(sent[at], choice)).toEqual([]),
      );
    },
  );

  test('adds an item, and reads back every field', async () => {
    const texts = { version: '1.10', summary: '007', description: `${AWKWARD_TEXT}\nMore` };
    const id = await add('Everything', {
      ...texts,
      ...LINKED_FILE,
      changelog: 'First',
      licensetype: 4,
      depend: 41,
      tags: 'dark,flat',
      feedbackurl: 'https://example.org/feedback',
      homepage1: 'https://example.org/?a=1&b=2',
      homepagetype1: 10,
      video1: 'https://example.org/one.webm',
      video2: 'https://example.org/two.webm',
    });
    await desktop.call('content.uploadDownload', { id, filename: 'thème.txt', bytes: 'Hi' }, 'ann');
    await desktop.call('content.vote', { id, vote: 'good' }, 'ann');
    await desktop.call('content.vote', { id, vote: 33 }, 'bob');

    const item = await desktop.call('content.get', { id });
    expect(item).toMatchObject({
      ...{ id, name: 'Everything', author: 'ann', rating: 67, ...texts },
      created: JUST_NOW,
      updated: JUST_NOW,
      license: '4',
      licenseName: 'MIT',
      tags: ['dark', 'flat'],
      videos: ['https://example.org/one.webm', 'https://example.org/two.webm'],
      homePageEntries: [{ type: 'Blog', url: 'https://example.org/?a=1&b=2' }],
      downloadUrlDescriptions: [
        { id: 1, name: 'thème.txt', size: 1, hasPrice: false },
        {
          id: 2,
          name: 'For Debian',
          link: LINKED_FILE.downloadlink2,
          distributionType: 'Debian',
          gpgFingerprint: LINKED_FILE.downloadgpgfingerprint2,
          gpgSignature: LINKED_FILE.downloadgpgsignature2,
        },
      ],
    });
    const sent = await firstOf(desktop.community.stranger.v1.get(`content/data/${id}`));
    expect(lostFields({ ...sent, tags: sent.tags.split(',') }, item)).toEqual([]);
    const filter = { user: 'ann', licenses: '4,5', distributions: 1100, sort: 'high' };
    expect(await desktop.call('content.list', filter)).toEqual([item]);
  });

  test('changes an item and its files, then deletes them', async () => {
    const id = await add('Before');
    const file = join(scratchDir(), 'preview.png');
    writeFileSync(file, PNG);
    const type = desktop.community.categoryId;
    await desktop.call('content.edit', { id, type, name: 'After' }, 'ann');
    await desktop.call('content.uploadDownload', { id, filename: 'a.png', file }, 'ann');
    await desktop.call('content.uploadPreview', { id, preview: 2, filename: 'b.png', file }, 'ann');

    const { name, attributes } = await desktop.call('content.get', { id });
    const download = await desktop.call('content.download', { id, item: 1 });
    expect([name, download.mimeType]).toEqual(['After', 'image/png']);
    for (const url of [download.url, attributes.previewpic2]) {
      expect(Buffer.from(await (await fetch(url)).arrayBuffer())).toEqual(PNG);
    }

    await desktop.call('content.deleteDownload', { id }, 'ann');
    await desktop.call('content.deletePreview', { id, preview: 2 }, 'ann');
    const bare = await desktop.call('content.get', { id });
    expect(bare.downloadUrlDescriptions).toEqual([]);
    expect(bare.attributes).not.toHaveProperty('previewpic2');
    await desktop.call('content.delete', { id }, 'ann');
    expect(await desktop.try('content.get', { id })).toMatchObject({ statusCode: 101 });
  });

  test('sees a price, and logs in to pay it', async () => {
    const price = { downloadbuy1: 1, downloadbuyprice1: 2.5, downloadbuyreason1: 'Coffee' };
    const id = await add('For sale', price);
    await desktop.call('content.uploadDownload', { id, filename: 'a.txt', bytes: 'Paid' }, 'ann');
    expect((await desktop.call('content.get', { id })).downloadUrlDescriptions).toMatchObject([
      { hasPrice: true, priceAmount: '2.5', priceReason: 'Coffee' },
    ]);

    await desktop.community.credit('bob', 3);
    const { url } = await desktop.call('content.download', { id }, 'bob');
    expect(await (await fetch(url)).text()).toBe('Paid');
    expect(await desktop.call('person.balance', {}, 'bob')).toMatchObject({ balance: '0.50' });
  });

  test('finds C++ by c++, while a script finds Blue Sky by blue+sky', async () => {
    for (const name of ['C++ Icons', 'C Icons', 'Blue Sky']) await add(name);
    expect(await names({ search: 'c++' })).toEqual(['C++ Icons']);
    expect(await names({ search: 'blue sky' })).toEqual(['Blue Sky']);
    const reply = await fetch(`${desktop.community.gateway.url}/v1/content/data?search=blue+sky`);
    expect(await reply.text()).toContain('<name>Blue Sky</name>');
  });

  test('reads a list to its end though an item has a control character', async () => {
    for (const name of ['Row 1 \x07', 'Row 2 &nbsp;', 'Row 3 <b>']) await add(name);
    const query = { categories: desktop.community.categoryId, search: 'row', sort: 'alpha' };
    expect(await names(query)).toEqual(['Row 1 \ufffd', 'Row 2 &nbsp;', 'Row 3 <b>']);
    expect(await desktop.try('content.list', { ...query, page: 1, pagesize: 2 })).toMatchObject({
      data: [{ name: 'Row 3 <b>' }],
      totalItems: 3,
      itemsPerPage: 2,
    });
  });

  test('becomes a fan', async () => {
    const id = await add('Loved');
    await desktop.call('fan.add', { id }, 'bob');
    expect(await desktop.call('fan.list', { id })).toMatchObject([
      { id: 'bob', attributes: { timestamp: JUST_NOW } },
    ]);
  });

  test('comments, replies and votes', async () => {
    const id = await add('Discussed');
    const comment = { id, subject: 'c++', message: AWKWARD_TEXT };
    const { id: parent } = await desktop.call('comments.add', comment, 'bob');
    await desktop.call('comments.add', { ...comment, parent, message: 'Thanks' }, 'ann');
    await desktop.call('comments.add', { ...comment, message: 'Second' }, 'ann');
    await desktop.call('comments.vote', { id: parent, vote: 80 }, 'ann');

    expect(await desktop.call('comments.list', { id })).toMatchObject([
      {
        ...{ id: parent, subject: 'c++', text: AWKWARD_TEXT, user: 'bob', score: 80 },
        date: JUST_NOW,
        childCount: 1,
        children: [{ text: 'Thanks', user: 'ann', date: JUST_NOW, children: [] }],
      },
      { text: 'Second', childCount: 0 },
    ]);
    expect(await desktop.call('content.get', { id })).toMatchObject({ numberOfComments: 3 });
  });
}
