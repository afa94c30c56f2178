import { attica, probes } from '../../support/probes';
import { describeWith } from '../../support/requirements';
import { listen } from '../../support/servers';
import { startKdeStore, storeFile, storeItem } from '.';
import { forThisTest, gatewayBefore } from './gateway';

type Call = [operation: string, keys: Record<string, string | number>];

/** Written after the 1.6 text, with what the KDE Store lacks. */
const REPLIES_OF_1_6: Record<string, string> = {
  'fan/data/7': `
    <person details="fans"><personid>ann</personid><timestamp>2009-08-18T09:40:09+00:00</timestamp></person>
    <person details="fans"><personid>007</personid><timestamp>2009-08-19T09:40:09+00:00</timestamp></person>`,
  'content/licenses':
    '<license><id>3</id><name>GPL 2</name><link>https://a.example/gpl</link></license>',
  'content/distributions': '<distribution><id>2000</id><name>Ark</name></distribution>',
  'person/data/ann': `
    <person details="full">
      <personid>ann</personid><privacy>0</privacy><privacytext>public</privacytext>
      <firstname>Ánn</firstname><lastname>Lee</lastname><gender>woman</gender>
      <homepage>https://ann.example/</homepage><homepagetype>Blog</homepagetype>
      <avatarpic>https://a.example/ann.png</avatarpic><avatarpicfound>1</avatarpicfound>
      <bigavatarpic>https://a.example/big.png</bigavatarpic><bigavatarpicfound>1</bigavatarpicfound>
      <birthday>1973-07-25</birthday><city>Stuttgart</city><country>Germany</country>
      <latitude>48.78</latitude><longitude>9.18</longitude>
      <ircnick>ann</ircnick><likes>tea &amp; cake</likes><description>Two\nlines</description>
    </person>`,
  'content/data/7': `
    <content details="full">
      <id>7</id><name>Tool</name><version>1.10</version><typeid>1</typeid><typename>Tools</typename>
      <personid>ann</personid><created>2001-09-28T18:45:40+02:00</created>
      <changed>2001-09-29T00:45:40+02:00</changed><downloads>2</downloads><score>67</score>
      <summary>Short</summary><description>Long</description><changelog>New</changelog>
      <licensetype>3</licensetype><license>GPL 2</license><feedbackurl>https://a.example/f</feedbackurl>
      <homepage2>https://a.example/</homepage2><homepagetype2>Blog</homepagetype2>
      <donationpage>https://a.example/d</donationpage><depend>KDE 4</depend><tags>cli,tool</tags>
      <comments>4</comments><fans>22</fans><knowledgebaseentries>7</knowledgebaseentries>
      <icon width="16" height="16">https://a.example/16.png</icon>
      <icon width="32" height="32">https://a.example/32.png</icon>
      <video>https://a.example/1.mpg</video><video>https://a.example/2.mpg</video>
      <downloadway1>1</downloadway1><downloadtype1>Fedora</downloadtype1>
      <downloadbuy1>1</downloadbuy1><downloadprice1>2.99</downloadprice1>
      <downloadreason1>Lunch</downloadreason1><downloadname1>Source</downloadname1>
      <downloadlink1>https://a.example/buy</downloadlink1><downloadsize1>2</downloadsize1>
      <downloadgpgsignature1>iEYE</downloadgpgsignature1>
    </content>`,
};

/** All that Attica has found a value for, without the links that the gateway stands in for. */
function filled(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(filled);
  if (typeof value !== 'object' || value === null) return value;
  const isKept = ([, field]: [string, unknown]) =>
    field !== '' && field !== null && !String(field).includes('/api/files/download/');
  return Object.fromEntries(
    Object.entries(value)
      .filter(isKept)
      .map(([name, field]) => [name, filled(field)]),
  );
}

/** Attica must find through a gateway all that it finds at the server itself. */
async function expectNothingLost(url: string, calls: Call[]) {
  const providers = `<providers><provider><location>${url}</location></provider></providers>`;
  const direct = await forThisTest(listen((_, response) => response.end(providers)));
  const gateway = await gatewayBefore(url);

  for (const [operation, keys] of calls) {
    const [atServer, atGateway] = await Promise.all(
      [direct, gateway].map(({ url }) => attica(`${url}/providers.xml`, operation, keys)),
    );
    expect(JSON.stringify(atServer.data)).toMatch(/^\[?\{/);
    expect({ operation, ...atGateway }).toMatchObject({
      operation,
      statusCode: 100,
      data: filled(atServer.data),
    });
  }
}

describeWith(probes, 'Attica through an ocs backend', () => {
  test('loses no field of the KDE Store', async () => {
    const children = [{ id: 11, text: 'Thanks ]]> 🌅', user: 'ann' }];
    const item = storeItem(1, {
      name: '007',
      version: '1.10',
      summary: 'Short',
      description: `<b>🌅</b> ]]> ${'long '.repeat(100)}`,
      changelog: 'New',
      tags: 'blue,plasma##majorversion=6',
      previews: ['a.png', 'b.png'],
      files: [
        storeFile('a.zip', 'a'.repeat(4096), { version: '1.10', tags: 'data##mimetype=a/b' }),
        storeFile('b.zip', 'b'),
      ],
      comments: [{ id: 10, text: 'Nice', user: 'bob', children }],
      extra: { added_later: '0.50' },
    });
    const store = await forThisTest(startKdeStore({ items: [item, storeItem(2)] }));

    await expectNothingLost(store.url, [
      ['content.categories', {}],
      ['content.list', { categories: 295 }],
      ['content.get', { id: 1 }],
      ['content.download', { id: 1, item: 1 }],
      ['comments.list', { type: 1, id: 1, id2: 0 }],
      ['person.get', { id: 'ann' }],
    ]);
  });

  test('loses no field of a 1.6 server', async () => {
    const server = await forThisTest(
      listen(({ url = '' }, response) => {
        const data = REPLIES_OF_1_6[url.slice(1).split('?')[0]];
        const meta = '<meta><status>ok</status><statuscode>100</statuscode></meta>';
        response.end(`<?xml version="1.0"?>\n<ocs>${meta}<data>${data}</data></ocs>`);
      }),
    );

    await expectNothingLost(`${server.url}/`, [
      ['fan.list', { id: 7 }],
      ['content.licenses', {}],
      ['content.distributions', {}],
      ['content.get', { id: 7 }],
      ['person.get', { id: 'ann' }],
    ]);
  });
});
