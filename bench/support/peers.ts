import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { start } from '../../test/support/processes';
import { scratchDir } from '../../test/support/scratch';
import { eventually, freePort } from '../../test/support/servers';
import { type Server, stopAtEnd } from './servers';

/** A bare `node:http` handler. `replies` holds a gzipped body for each path. */
export async function runBare(replies: Map<string, Buffer>) {
  const folder = scratchDir();
  for (const [path, body] of replies) writeFileSync(join(folder, encodeURIComponent(path)), body);
  const port = await freePort();
  return runPeer(port, process.execPath, [join(__dirname, 'bare-server.js'), `${port}`, folder]);
}

/** Set up as a careful operator would: it sorts parameters and drops Plasma's token. */
export async function runVarnish(origin: string) {
  const folder = scratchDir();
  const vcl = join(folder, 'default.vcl');
  writeFileSync(
    vcl,
    `vcl 4.1;
    import std;
    backend origin { .host = "127.0.0.1"; .port = "${new URL(origin).port}"; }
    sub vcl_recv {
      set req.url = std.querysort(req.url);
      unset req.http.Authorization;
    }
    sub vcl_backend_response { set beresp.do_gzip = true; }`,
  );
  const port = await freePort();
  const places = ['-a', `127.0.0.1:${port}`, '-f', vcl, '-n', join(folder, 'work')];
  return runPeer(port, 'varnishd', ['-F', '-j', 'none', '-s', 'malloc,128m', ...places]);
}

/** One worker, as the gateway is one process. It keeps the reply as the origin compressed it. */
export async function runNginx(origin: string) {
  const folder = scratchDir();
  const port = await freePort();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off;
    ${process.getuid?.() === 0 ? 'user root;' : ''}
    worker_processes 1;
    pid nginx.pid;
    events { worker_connections 1024; }
    http {
      access_log off;
      sendfile on;
      tcp_nopush on;
      keepalive_requests 100000000;
      open_file_cache max=1000;
      ${temporary.map((kind) => `${kind}_temp_path temporary;`).join('\n')}
      proxy_cache_path cache keys_zone=replies:8m use_temp_path=off;
      server {
        listen 127.0.0.1:${port};
        location / {
          proxy_pass ${origin};
          proxy_cache replies;
          proxy_cache_lock on;
          proxy_buffer_size 1k;
        }
      }
    }`,
  );
  return runPeer(port, 'nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']);
}

async function runPeer(port: number, command: string, args: string[]): Promise<Server> {
  const peer = start(command, args);
  stopAtEnd(() => peer.stop());
  await eventually(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  }).catch(() => {
    throw new Error(`${command} did not start: ${peer.output.stderr}`);
  });
  return { url: `http://127.0.0.1:${port}`, pids: [Number(peer.child.pid)] };
}
