import { once } from 'node:events';
import { type IncomingMessage, request, type RequestOptions } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';

/** Sends the path exactly as it is spelt, and gives the body exactly as it came. */
export async function send(
  url: string,
  path: string,
  { body, ...options }: RequestOptions & { body?: string | Buffer } = {},
) {
  const method = body === undefined ? 'GET' : 'POST';
  const outgoing = request(url, { path, method, agent: false, ...options }).end(body);
  const [reply] = (await once(outgoing, 'response')) as [IncomingMessage];
  outgoing.on('error', () => undefined);
  const bytes = await buffer(reply);
  const text = bytes.toString();
  const code = Number(/statuscode\W+(\d+)/.exec(text)?.[1]);
  return {
    http: reply.statusCode,
    headers: reply.headers,
    raw: reply.rawHeaders,
    bytes,
    text,
    code,
  };
}

/** Opens a connection and writes `text`. `closed` gives all that the server sent. */
export function dial(url: string, text: string) {
  const { hostname, port } = new URL(url);
  const socket = connect(Number(port), hostname).on('error', () => undefined);
  let received = '';
  socket.on('data', (chunk) => (received += chunk)).write(text);
  const closed = new Promise<string>((resolve) => socket.on('close', () => resolve(received)));
  return { socket, closed, received: () => received };
}
