import type { OcsClient } from '../support/client';
import type { Member } from './fixture';
import { addItem, anItem, PNG, uploadFile } from './seeds';
import {
  codeOf,
  dataOf,
  expectChallenge,
  firstOf,
  path,
  type Suite,
  twelveTimes,
  word,
} from './suite';

async function download(client: OcsClient, id: string) {
  const { downloadlink } = await firstOf(client.get(path`content/download/${id}/1`));
  const file = await fetch(downloadlink);
  expect(file.status).toBe(200);
  return { link: downloadlink, bytes: await file.text() };
}

async function balanceOf({ v1 }: Member) {
  return Number((await firstOf(v1.get('person/balance'))).balance);
}

/** The part of the content suite that is about files, previews and purchases. */
export function contentFileTests(suite: Suite) {
  suite.test('tells a missing item from a missing file', ['content.download'], async (world) => {
    const { reader, unknownId } = world;
    expect(await codeOf(reader.get(path`content/download/${unknownId}/1`))).toBe(101);
    expect(await codeOf(reader.get(path`content/download/${await anItem(world)}/99`))).toBe(103);
  });

  suite.test(
    'serves the newest upload under its name',
    ['content.add', 'content.uploadDownload', 'content.download'],
    async (world) => {
      const id = await addItem(world);
      for (const bytes of [`first ${word()}`, `second ${word()}`]) {
        await uploadFile(world, id, bytes);
        expect(await download(world.reader, id)).toEqual({
          link: expect.stringMatching(/\/theme\.txt$/),
          bytes,
        });
      }
      expect(await firstOf(world.reader.get(path`content/data/${id}`))).toMatchObject({
        downloadname1: 'theme.txt',
      });
      expect(await codeOf(world.ann.v1.post(path`content/uploaddownload/${id}`))).toBe(102);
    },
  );

  suite.test(
    'lets only its owner replace or delete a file',
    ['content.uploadDownload', 'content.removeDownload', 'shared data'],
    async (world) => {
      const { ann, bob, reader } = world;
      const id = await addItem(world);
      await uploadFile(world, id, 'hers');
      const localfile = new File(['his'], 'theme.txt');
      expect(await codeOf(bob.v1.post(path`content/uploaddownload/${id}`, { localfile }))).toBe(
        103,
      );
      expect(await codeOf(bob.v1.post(path`content/deletedownload/${id}`))).toBe(101);
      expect((await download(reader, id)).bytes).toBe('hers');

      await dataOf(ann.v1.post(path`content/deletedownload/${id}`));
      expect(await codeOf(reader.get(path`content/download/${id}/1`))).toBe(103);
    },
  );

  suite.test(
    'keeps up to three previews, with thumbnails',
    ['content.uploadPreview', 'content.removePreview'],
    async (world) => {
      const { ann, bob, reader } = world;
      const id = await addItem(world);
      const item = () => firstOf(reader.get(path`content/data/${id}`));
      const picture = { localfile: new File([PNG], 'preview.png') };
      expect(await codeOf(ann.v1.post(path`content/uploadpreview/${id}/2`))).toBe(101);
      expect(await codeOf(bob.v1.post(path`content/uploadpreview/${id}/2`, picture))).toBe(102);
      expect(await codeOf(ann.v1.post(path`content/uploadpreview/${id}/4`, picture))).toBe(103);
      expect(await item()).not.toHaveProperty('previewpic2');

      await dataOf(ann.v1.post(path`content/uploadpreview/${id}/2`, picture));
      const { previewpic2, smallpreviewpic2 } = await item();
      expect(Buffer.from(await (await fetch(previewpic2)).arrayBuffer())).toEqual(PNG);
      expect((await fetch(smallpreviewpic2)).headers.get('content-type')).toMatch(/^image\//);

      expect(await codeOf(bob.v1.post(path`content/deletepreview/${id}/2`))).toBe(101);
      await dataOf(ann.v1.post(path`content/deletepreview/${id}/2`));
      expect(await item()).not.toHaveProperty('previewpic2');
      expect(await codeOf(ann.v1.post(path`content/deletepreview/${id}/2`))).toBe(102);
    },
  );

  suite.test(
    'sells a file once to whoever can pay',
    ['content.uploadDownload', 'person.balance'],
    async (world) => {
      const { bob, stranger, credit } = world;
      if (!credit) throw new Error('A backend with balances needs `credit` in its fixture.');
      const price = Math.floor(await balanceOf(bob)) + 2.5;
      const id = await addItem(world, {
        downloadtyp1: 0,
        downloadbuy1: 1,
        downloadbuyprice1: price,
      });
      await uploadFile(world, id, 'worth it');

      const item = await firstOf(stranger.get(path`content/data/${id}`));
      expect(item).toMatchObject({ downloadbuy1: 1, downloadprice1: price });
      if (item.downloadlink1)
        expect(await (await fetch(item.downloadlink1)).text()).not.toBe('worth it');
      expectChallenge(await stranger.get(path`content/download/${id}/1`), 104);
      expect(await codeOf(bob.v1.get(path`content/download/${id}/1`))).toBe(102);

      await credit(bob.id, 10);
      const before = await balanceOf(bob);
      const downloads = await twelveTimes(() => download(bob.v1, id));
      expect(new Set(downloads.map(({ bytes }) => bytes))).toEqual(new Set(['worth it']));
      expect(await balanceOf(bob)).toBeCloseTo(before - price);
      expectChallenge(await stranger.get(path`content/download/${id}/1`), 104);
    },
  );
}
