import SwaggerParser from '@apidevtools/swagger-parser';
import { OcsError } from '../../src/core/errors';
import { OPERATIONS } from '../../src/core/operations/table';
import { basic } from '../support/client';
import { memoryGateways } from '../support/memory-backend';
import { send } from '../support/raw-http';

const start = memoryGateways();
const operator = { password: 'operator-secret' };

describe('/metrics', () => {
  test('counts requests and backend calls', async () => {
    const { url, v1, backend } = await start();
    for (let count = 0; count < 3; count++) await v1.get('content/data/1');
    backend.failure = new OcsError('unavailable', 'Down.');
    await v1.get('content/data/2');

    const { text } = await send(url, '/metrics');
    const requests = 'ocs_gateway_requests_total{provider="main",operation="GET content/data/:id"';
    expect(text).toContain(`${requests},outcome="miss"} 1\n`);
    expect(text).toContain(`${requests},outcome="hit"} 2\n`);
    expect(text).toContain(`${requests},outcome="unavailable"} 1\n`);
    expect(text).toContain('duration_seconds_count{backend="memory",outcome="failed"} 1\n');
    expect(text).toContain('ocs_gateway_cache_entries 1\n');
    expect(text).toContain('process_resident_memory_bytes');
  });

  test('has no label that a caller can choose', async () => {
    const { url, v1, ann } = await start();
    await v1.get('chosen/path');
    await ann.get('content/data/chosen', { search: 'chosen' });
    await send(url, '/chosen/v1/config', { headers: { host: 'chosen.example' } });
    expect((await send(url, '/metrics')).text).not.toMatch(/chosen|"ann"/);
  });

  test('has one spelling, and can be closed', async () => {
    const { url } = await start();
    for (const path of ['/main/metrics', '/Metrics', '/metrics/']) {
      expect((await send(url, path)).http).toBe(404);
    }
    expect((await send((await start({ metrics: 'closed' })).url, '/metrics')).http).toBe(404);
  });

  test('can need the password, which cannot be guessed at for long', async () => {
    const { url } = await start({ metrics: 'operator', operator });
    const statusFor = async (authorization: string) =>
      (await send(url, '/metrics', { headers: { authorization } })).http;

    expect((await send(url, '/metrics')).http).toBe(401);
    expect(await statusFor(basic('anyone', operator.password))).toBe(200);
    for (let count = 0; count < 10; count++) expect(await statusFor(`Bearer ${count}`)).toBe(401);
    expect(await statusFor('Bearer 10')).toBe(429);
    expect(await statusFor(`Bearer ${operator.password}`)).toBe(200);
  });
});

describe('/openapi.json', () => {
  test('is valid, and has every operation once on each of its surfaces', async () => {
    const { url } = await start();
    const document = JSON.parse((await send(url, '/openapi.json')).text);
    await SwaggerParser.validate(structuredClone(document));

    const described = Object.values(document.paths).flatMap((path) =>
      Object.values(path as object),
    );
    expect(new Set(described.map(({ operationId }) => operationId)).size).toBe(described.length);
    expect(new Set(described.map(({ summary }) => summary))).toEqual(
      new Set(OPERATIONS.filter((each) => !each.isPlaceholder).map(({ summary }) => summary)),
    );
    expect(document.servers).toEqual([{ url: `${url}/main`, description: 'main' }]);
  });

  test('names parameters, logins and who serves what', async () => {
    const { url } = await start();
    const { paths } = JSON.parse((await send(url, '/openapi.json')).text);

    expect(paths['/ocs/v1/content/data'].get).toMatchObject({
      'x-providers': ['main'],
      parameters: expect.arrayContaining([
        expect.objectContaining({ name: 'search', in: 'query' }),
      ]),
    });
    expect(paths['/ocs/v1/content/uploaddownload/{id}'].post).toMatchObject({
      security: [{ basic: [] }],
      requestBody: { content: { 'multipart/form-data': { schema: { required: ['localfile'] } } } },
    });
    expect(paths['/ocs/v1/forum/list'].get['x-providers']).toEqual([]);
  });
});
