import { codeOf, dataOf, each, firstOf, word } from '../../conformance/suite';
import { startGateway } from '../../support/gateway';
import { ADD_ONS, configFor, memberAt, passMinutes, useOffice } from './office';
import { addDocument } from './stand-in/drive';
import { type Category, Fault, SERVERS_WORDS } from './stand-in/protocol';

const VERDICTS: [string, Category, number, number][] = [
  ['SVL-0016', 'PERMISSION_DENIED', 403, 200],
  ['SVL-0010', 'USER_INPUT', 400, 200],
  ['FLD-0008', 'ERROR', 404, 200],
  ['XYZ-0001', 'CONFLICT', 409, 200],
  ['XYZ-0002', 'CAPACITY', 413, 200],
  ['XYZ-0003', 'TRUNCATED', 413, 200],
  ['SVL-0007', 'USER_INPUT', 405, 200],
  ['DBP-0001', 'SERVICE_DOWN', 503, 503],
  ['SES-0204', 'TRY_AGAIN', 503, 503],
  ['IMAP-1016', 'CONNECTIVITY', 503, 503],
  ['SVL-0011', 'ERROR', 503, 503],
];

describe.each(['chronos', 'calendar'] as const)('in the %s form', (form) => {
  const office = useOffice(form);

  function expectNothingTold(text: string) {
    const passwords = office.server.state.users.map(({ password }) => password);
    for (const secret of [SERVERS_WORDS, ...office.server.secrets, ...passwords]) {
      expect(text).not.toContain(secret);
    }
  }

  test.each(VERDICTS)('%s (%s) with HTTP 200 is OCS %d', async (fault, category, code, http) => {
    const { v1 } = office.join();
    office.server.on('jslob list', { fault: new Fault(fault, category) });
    const reply = await v1.get('privatedata/getattribute');
    expect(reply).toMatchObject({ code, http, message: expect.stringContaining(fault) });
    expectNothingTold(JSON.stringify(reply));
    expect(await codeOf(v1.get('privatedata/getattribute'))).toBe(100);
  });

  test('a warning beside good data is no failure', async () => {
    const ann = office.join();
    office.server.on('user all', { warning: new Fault('CAL-1991', 'TRUNCATED') });
    expect(await each('personid', ann.v1.get('person/data', { name: ann.id }))).toEqual([ann.id]);
  });

  test.each([
    ['a database that is down', { fault: new Fault('LGI-0010', 'SERVICE_DOWN') }, 503],
    ['a client that is not allowed', { fault: new Fault('LGI-0014', 'PERMISSION_DENIED') }, 503],
    ['a page from a proxy', { page: 200 }, 503],
    ['HTTP 503', { page: 503 }, 503],
    ['too many sessions', { fault: new Fault('SES-0007', 'USER_INPUT') }, 200],
    ['too many attempts', { fault: new Fault('LGI-0026', 'PERMISSION_DENIED') }, 200],
  ])('%s is not taken for a wrong password', async (_, mishap, code) => {
    const { v1 } = office.join();
    office.server.on('login login', mishap);
    const reply = await v1.get('person/self');
    expect(reply.code).toBe(code);
    expectNothingTold(JSON.stringify(reply));
    expect(await codeOf(v1.get('person/self'))).toBe(100);
  });

  test('a fault in place of a file is not sent as the file', async () => {
    const ann = office.join();
    const file = { title: word(), filename: 'a.txt', bytes: Buffer.from('A') };
    addDocument(office.server.state, ann.user, ADD_ONS, file);
    const { id } = await firstOf(ann.v1.get('content/data', { search: file.title }));
    const { downloadlink } = await firstOf(ann.v1.get(`content/download/${id}/1`));

    office.server.on('infostore document', { fault: new Fault('FLS-0017', 'SERVICE_DOWN') });
    const reply = await fetch(downloadlink);
    expect(reply.status).toBe(503);
    expectNothingTold(await reply.text());
  });

  test("no session id, cookie, password or server's text is in the log or the metrics", async () => {
    const { v1 } = office.join();
    for (const mishap of [
      { fault: new Fault('SVL-0011', 'ERROR') },
      { page: 200 },
      { page: 500 },
    ]) {
      // A backend's failures are logged once a second at most.
      passMinutes(0.1);
      office.server.on('jslob update', mishap);
      const reply = await v1.post('privatedata/setattribute/app/key', { value: 'value' });
      expect(reply.code).toBe(503);
      expectNothingTold(JSON.stringify(reply));
    }
    const log = office.gateway.logs.join('');
    expect(log).toContain('SVL-0011');
    expectNothingTold(log + (await (await fetch(`${office.gateway.url}/metrics`)).text()));
  });
});

describe("the server's rate limit", () => {
  const office = useOffice();

  test('is reported as throttling, and its Retry-After obeyed', async () => {
    const gateway = await startGateway(configFor(office.server.url));
    try {
      const { v1, v2 } = memberAt(gateway, office.join().user);
      await dataOf(v1.get('person/self'));
      office.server.limits.calls = office.server.calls.length;
      expect(await v1.get('message')).toMatchObject({ code: 200, http: 200 });

      office.server.limits.calls = 1500;
      office.server.reset();
      expect(await v2.get('cloud/user')).toMatchObject({ code: 429, http: 429 });
      expect(office.server.calls).toEqual([]);

      passMinutes(2);
      await dataOf(v1.get('message'));
    } finally {
      await gateway.close();
    }
  });
});
