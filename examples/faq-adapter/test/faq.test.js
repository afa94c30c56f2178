import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { startGateway } from 'ocs-gateway';
import faq from 'ocs-gateway-faq';

const FAQ = readFileSync(new URL('../site/faq.json', import.meta.url));

/** Embeds a gateway in front of a site that answers with `body`, and gives a way to ask it. */
async function gatewayFor(body, context) {
  const site = createServer((_request, response) => response.end(body)).listen(0, '127.0.0.1');
  context.after(() => site.close());
  await once(site, 'listening');

  const dataDir = mkdtempSync(join(tmpdir(), 'faq-'));
  const gateway = await startGateway(
    {
      dataDir,
      server: { port: 0 },
      log: { level: 'silent' },
      backends: { site: { type: 'faq', url: `http://127.0.0.1:${site.address().port}` } },
      providers: [{ id: 'help', services: { knowledgebase: 'site' } }],
    },
    { adapters: { faq } },
  );
  context.after(() => gateway.close().then(() => rmSync(dataDir, { recursive: true })));

  return async (path) => {
    const headers = { accept: 'application/json' };
    return (await fetch(`${gateway.url}/ocs/v1/knowledgebase/${path}`, { headers })).json();
  };
}

test('questions are listed, searched, sorted and paged', async (context) => {
  const ask = await gatewayFor(FAQ, context);
  const idsOf = async (query) => (await ask(`data?${query}`)).data.map(({ id }) => String(id));

  assert.deepEqual(await idsOf('sortmode=new'), ['3', '2', '1']);
  assert.deepEqual(await idsOf('sortmode=alpha&pagesize=2&page=1'), ['3']);
  assert.deepEqual(await idsOf('search=UNINSTALL'), ['2']);
});

test('a question comes with its answer, and an unknown one is not found', async (context) => {
  const ask = await gatewayFor(FAQ, context);

  assert.equal((await ask('data/1')).data[0].answer, 'Into ~/.local/share/wallpapers.');
  assert.equal((await ask('data/9')).statuscode, 101);
});

test('a web page in place of the file is an outage', async (context) => {
  const ask = await gatewayFor('<html>Back soon</html>', context);

  assert.equal((await ask('data')).statuscode, 503);
});
