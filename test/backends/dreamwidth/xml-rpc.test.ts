import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { Fault } from '../../../src/adapters/dreamwidth/api/faults';
import { faultReply, type Method, REPLIES } from '../../../src/adapters/dreamwidth/api/methods';
import { readResponse, writeCall } from '../../../src/adapters/dreamwidth/api/xml-rpc';
import { describeWith, reference, referencePath } from '../../support/requirements';
import { readCall, type Sent, writeResult } from './stand-in/wire';

const read = (xml: string): Promise<Sent> => readResponse(Buffer.from(xml));
const around = (value: string) =>
  `<methodResponse><params><param>${value}</param></params></methodResponse>`;

const text = fc.oneof(
  fc.string({ unit: 'grapheme' }),
  fc.stringMatching(/^[+-]?\d{0,25}\.?\d{0,3}$/),
  fc.constantFrom('20201231T10:00:00', ' a\n\tb ', '&amp;', ']]>', '<value>'),
);
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.array(tie('tree'), { maxLength: 4 }),
    fc.dictionary(fc.stringMatching(/^[a-z_]{1,8}$/), tie('tree'), {
      maxKeys: 4,
      noNullPrototype: true,
    }),
  ),
})) as { tree: fc.Arbitrary<Sent> };

describe('XML-RPC', () => {
  test('every text is read as it was spelt, whatever type it was given', () =>
    fc.assert(
      fc.asyncProperty(tree, async (value) => {
        expect(await read(writeResult(value))).toEqual({ result: value });
      }),
    ));

  test('every text reaches the server as it was spelt', () =>
    fc.assert(
      fc.property(tree, (value) => {
        expect(readCall(writeCall('login', { value })).args).toEqual({ value });
      }),
    ));

  test('a reply that is cut off is refused', () =>
    fc.assert(
      fc.asyncProperty(tree, fc.nat(), async (value, at) => {
        const xml = writeResult(value);
        const cut = xml.slice(0, at % (xml.length - 1));
        await expect(read(cut)).rejects.toMatchObject({ kind: 'unavailable' });
      }),
    ));

  test('a damaged reply is read, or refused as an outage', () => {
    const junk = fc.oneof(
      fc.string(),
      fc.constantFrom('<', '</value>', '<member>', '<array/>', '&#'),
    );
    return fc.assert(
      fc.asyncProperty(tree, fc.nat(), fc.nat(40), junk, async (value, at, length, inserted) => {
        const xml = writeResult(value);
        const start = at % xml.length;
        const outcome = await read(xml.slice(0, start) + inserted + xml.slice(start + length)).then(
          (response) => Object.keys(response).join(),
          (error) => error.kind,
        );
        expect(['result', 'unavailable']).toContain(outcome);
      }),
      { numRuns: 1000 },
    );
  });

  test('a value without a type is text, and an unset one is empty', async () => {
    const values = '<value> a </value><value />\n<value>\n <int>07</int>\n</value>';
    expect(await read(around(`<value><array><data>${values}</data></array></value>`))).toEqual({
      result: [' a ', '', '07'],
    });
  });

  test('a member named __proto__ is only a member', async () => {
    const { result } = await read(writeResult(JSON.parse('{"__proto__": {"admin": "1"}}')));
    expect(Object.keys(result)).toEqual(['__proto__']);
    expect(result.admin).toBeUndefined();
  });

  test('endless nesting is refused', async () => {
    await expect(read(around('<value><array><data>'.repeat(50_000)))).rejects.toThrow(/nested/);
  });
});

describeWith(reference, 'the recorded replies', () => {
  const recorded = (name: string) =>
    readFileSync(referencePath('backends/dreamwidth/recorded', name));
  const index: { reply: string; method: string }[] = JSON.parse(String(recorded('index.json')));
  const replies = index.filter(({ method }) => method.startsWith('LJ.XMLRPC.'));
  const resultOf = async (name: string) => ((await readResponse(recorded(name))) as Sent).result;

  test('are all XML-RPC but for the export of comments, which is refused', async () => {
    expect([index.length - replies.length, replies.length]).toEqual([1, 49]);
    await expect(resultOf('export-comments.xml')).rejects.toThrow(/not an XML-RPC response/);
  });

  test.each(replies.filter(({ reply }) => reply.startsWith('fault-')))(
    '$reply is a failure in words of our own',
    async ({ reply }) => {
      const { fault }: Sent = await readResponse(recorded(reply));
      const { faultCode, faultString } = faultReply.parse(fault);
      expect(faultCode).toMatch(/^(\d{3}|Server)$/);
      expect(new Fault(Number(faultCode), faultString).message).not.toContain(faultString);
    },
  );

  test.each(replies.filter(({ reply }) => !reply.startsWith('fault-')))(
    '$reply has the form that is expected',
    async ({ reply, method }) => {
      const result = await resultOf(reply);
      expect(result).toEqual(expect.any(Object));
      expect(REPLIES[method.split('.')[2] as Method]?.safeParse(result).error).toBeUndefined();
    },
  );

  test('keep their spelling', async () => {
    expect((await resultOf('getreadpage.xml')).entries.slice(0, 2)).toMatchObject([
      { subject_raw: '007', event_raw: '12345' },
      { subject_raw: 'Grüße 日本' },
    ]);
    expect((await resultOf('getevents-datelike-subject.xml')).events).toMatchObject([
      { subject: '20201231T10:00:00' },
    ]);
    expect((await resultOf('getevents-day.xml')).events).toMatchObject([{ subject: '1.50' }]);
    expect((await resultOf('getcircle.xml')).trustedusers[0].groupmask).toBe('2305843009213693953');
  });
});
