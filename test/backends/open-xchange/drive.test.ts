import { randomBytes } from 'node:crypto';
import { codeOf, dataOf, each, firstOf, idOf, word } from '../../conformance/suite';
import { startGateway } from '../../support/gateway';
import {
  ADD_ONS,
  configFor,
  type Member,
  passMinutes,
  SALARIES,
  useOffice,
  WALLPAPERS,
} from './office';
import { addDocument } from './stand-in/drive';

function upload({ v1 }: Member, id: string, bytes: string | Buffer, name = `${word()}.txt`) {
  return v1.post(`content/uploaddownload/${id}`, { localfile: new File([bytes], name) });
}

async function anItem(owner: Member, bytes: string | Buffer = 'first', name?: string) {
  const id = await idOf(owner.v1.post('content/add', { name: 'Theme', type: ADD_ONS }));
  await dataOf(upload(owner, id, bytes, name));
  return id;
}

async function linkTo({ v1 }: Member, id: string): Promise<string> {
  return (await firstOf(v1.get(`content/download/${id}/1`))).downloadlink;
}

async function statusOf(link: string) {
  const reply = await fetch(link);
  await reply.arrayBuffer();
  return reply.status;
}

describe.each(['chronos', 'calendar'] as const)('Drive in the %s form', (form) => {
  const office = useOffice(form);

  test('shows each user the configured folders and the subfolders that they may read', async () => {
    const [ann, bob] = [office.join(), office.join()];
    office.server.state.folders.push({
      id: '33',
      folder_id: ADD_ONS,
      title: 'Hers',
      owner: ann.user,
    });
    const id = await idOf(ann.v1.post('content/add', { name: 'Draft', type: '33' }));
    await dataOf(ann.v1.get(`content/data/${id}`));

    expect(await each('id', ann.v1.get('content/categories'))).toEqual([ADD_ONS, WALLPAPERS, '33']);
    expect(await each('id', bob.v1.get('content/categories'))).toEqual([ADD_ONS, WALLPAPERS]);
    expect(await codeOf(bob.v1.get(`content/data/${id}`))).toBe(101);
  });

  test('reaches nothing outside them, whatever folder an id names', async () => {
    const ann = office.join();
    const secret = { title: 'Salaries', filename: 'all.csv', bytes: Buffer.from('1') };
    const { number } = addDocument(office.server.state, ann.user, SALARIES, secret);
    for (const folder of [SALARIES, ADD_ONS]) {
      const parts = [folder, `${folder}/${number}`];
      const id = parts.map((part) => Buffer.from(part).toString('base64url')).join('.');
      expect(await codeOf(ann.v1.get(`content/download/${id}/1`))).toBe(101);
      expect(await codeOf(ann.v1.post(`content/delete/${id}`))).not.toBe(100);
    }
    expect(await dataOf(ann.v1.get('content/data', { categories: SALARIES }))).toEqual([]);
    expect(await codeOf(ann.v1.post('content/add', { name: 'A', type: SALARIES }))).toBe(101);
  });

  test("keeps an item's id and details through a move and an upload", async () => {
    const ann = office.join();
    const id = await anItem(ann);
    const details = { name: word(), version: '1.10', summary: 'One', changelog: 'Two\nlines' };
    await dataOf(ann.v1.post(`content/edit/${id}`, { ...details, type: WALLPAPERS }));
    await dataOf(upload(ann, id, 'second', `Köln "${form}".txt`));
    expect(await firstOf(ann.v1.get(`content/data/${id}`))).toMatchObject({
      ...details,
      id,
      typename: 'Wallpapers',
      personid: ann.id,
      downloadname1: expect.stringMatching(/^Köln /),
    });
  });

  test('refuses details that it cannot keep', async () => {
    const draft = { name: 'Paid', type: ADD_ONS, downloadbuy1: 1, downloadbuyprice1: 2 };
    const reply = await office.join().v1.post('content/add', draft);
    expect(reply).toMatchObject({ code: 400, message: expect.stringContaining('downloadbuy') });
  });

  test.each(['edit', 'uploaddownload', 'delete'])(
    'content/%s fails where it meets a newer change',
    async (operation) => {
      const ann = office.join();
      const id = await anItem(ann);
      const stored = office.server.state.documents.at(-1);
      office.server.on(`infostore ${operation === 'delete' ? 'delete' : 'update'}`, {
        before: () => (stored.stamp = office.server.state.nextStamp()),
      });
      const reply = await (operation === 'uploaddownload'
        ? upload(ann, id, 'late')
        : ann.v1.post(`content/${operation}/${id}`, { name: 'Late', type: ADD_ONS }));
      expect(reply).toMatchObject({ code: 409, message: expect.stringContaining('just changed') });
      expect(office.server.state.documents.at(-1).versions).toMatchObject([{}, { title: 'Theme' }]);
    },
  );

  test('counts uploads in the quota, and refuses one past it', async () => {
    const ann = office.join({ quota: 10 });
    const quota = async () => (await dataOf(ann.v2.get('cloud/user'))).quota;
    expect(await quota()).toMatchObject({ used: 0, total: 10 });
    const id = await anItem(ann, '1234');
    expect(await quota()).toEqual({ used: 4, free: 6, total: 10, quota: 10, relative: 40 });
    expect((await upload(ann, id, '1234567')).message).toContain('no room');
  });
});

describe('a download link', () => {
  const office = useOffice();

  test.each([
    ['big.bin', randomBytes(3 * 2 ** 20)],
    ['page.html', Buffer.from('<script>alert(1)</script>')],
    ['fault.json', Buffer.from('{"error":"No","code":"SES-0203"}')],
  ])('gives %s byte for byte, without a login', async (name, bytes) => {
    const ann = office.join();
    const reply = await fetch(await linkTo(ann, await anItem(ann, bytes, name)));
    expect(Buffer.from(await reply.arrayBuffer()).equals(bytes)).toBe(true);
    expect(reply.headers.get('set-cookie')).toBeNull();
    expect(reply.headers.get('content-security-policy')).toContain('sandbox');
    expect(reply.headers.get('cache-control')).toMatch(/no-cache|no-store/);
  });

  test('shows no secret, and is in no log and no cached reply', async () => {
    const ann = office.join();
    const id = await anItem(ann);
    const link = await linkTo(ann, id);
    expect(await statusOf(link)).toBe(200);

    const key = link.split('/').at(-2);
    const readable = link + Buffer.from(key, 'base64url').toString();
    for (const secret of [ann.password, ...office.server.secrets]) {
      expect(readable).not.toContain(secret);
    }
    expect((await ann.v1.get(`content/data/${id}`)).text).not.toContain('/files/');
    expect(office.gateway.logs.join('')).toContain('/files/');
    expect(office.gateway.logs.join('')).not.toContain(key);
  });

  test('is for one version, cannot be altered, and ends after ten minutes', async () => {
    const ann = office.join();
    const id = await anItem(ann);
    const link = await linkTo(ann, id);
    await dataOf(upload(ann, id, 'second'));
    expect(await (await fetch(link)).text()).toBe('first');

    const key = link.split('/').at(-2);
    const altered = key.slice(0, 50) + (key[50] === 'A' ? 'B' : 'A') + key.slice(51);
    expect(await statusOf(link.replace(key, altered))).toBe(404);
    passMinutes(10.1);
    expect(await statusOf(link)).toBe(404);
  });

  test('ends with the password, and cannot be used to lock the user out', async () => {
    const ann = office.join();
    const link = await linkTo(ann, await anItem(ann));
    ann.user.password = 'a new one';
    office.server.state.sessions.clear();
    office.server.reset();
    for (let round = 0; round < 3; round++) expect(await statusOf(link)).toBe(404);
    expect(office.server.count('login login')).toBe(1);
  });

  test('works at another replica', async () => {
    const ann = office.join();
    const link = await linkTo(ann, await anItem(ann));
    const { dataDir, url } = office.gateway;
    const replica = await startGateway({ ...configFor(office.server.url), dataDir });
    try {
      expect(await (await fetch(link.replace(url, replica.url))).text()).toBe('first');
    } finally {
      await replica.close();
    }
  });
});
