import { existsSync } from 'node:fs';
import { addressOf, run, start } from '../support/processes';
import { describeWith, program, root } from '../support/requirements';
import { freePort } from '../support/servers';
import { buildWithoutDocker } from './dockerfile';
import { shell, testTheDemo } from './installed';

describeWith([root, program('micromamba')], "the Dockerfile's steps", () => {
  let image: Awaited<ReturnType<typeof buildWithoutDocker>>;
  let servedPort: number;

  /** Runs a command as the container would, but on loopback. */
  function asContainer([command, ...args]: string[], port: number) {
    const [uid, gid] = image.declared.USER.split(':').map(Number);
    const env = { ...image.env, OCS_GATEWAY_HOST: '127.0.0.1', OCS_GATEWAY_PORT: String(port) };
    return [command, args, { cwd: image.cwd, env, uid, gid }] as const;
  }

  async function healthOf(port: number) {
    const command = JSON.parse(image.declared.HEALTHCHECK.replace(/^.*?CMD /, ''));
    return (await run(...asContainer(command, port))).status;
  }

  test('the health check passes only where the gateway listens', async () => {
    expect(await healthOf(servedPort)).toBe(0);
    expect(await healthOf(await freePort())).toBe(1);
  });

  test('the gateway is not root, and keeps its store on the volume', () => {
    expect(image.declared.USER).toMatch(/^[1-9]\d*:/);
    expect(existsSync(image.pathOf(`${image.declared.VOLUME}/store.sqlite`))).toBe(true);
  });

  test('other hosts can reach it on the exposed port', () => {
    const { OCS_GATEWAY_HOST, OCS_GATEWAY_PORT } = image.env;
    expect([OCS_GATEWAY_HOST, OCS_GATEWAY_PORT]).toEqual(['0.0.0.0', image.declared.EXPOSE]);
  });

  test('the image has its own Node.js, and no tools for developing', async () => {
    expect(await shell('node --version', image.cwd, image.env)).toMatch(/^v26\./);
    expect(existsSync(image.pathOf('node_modules/jest'))).toBe(false);
  });

  testTheDemo(async () => {
    image = await buildWithoutDocker();
    servedPort = await freePort();
    const { ENTRYPOINT, CMD } = image.declared;
    const command = [...JSON.parse(ENTRYPOINT), ...JSON.parse(CMD), '--demo'];
    const server = start(...asContainer(command, servedPort));
    return { ...server, url: await addressOf(server) };
  });
});
