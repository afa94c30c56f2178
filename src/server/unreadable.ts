import { maxHeaderSize, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import { codeOf } from '../core/errors';

type Refusal = readonly [status: number, reason: string];

const MALFORMED: Refusal = [
  400,
  'This is no valid HTTP. In an address, spaces and non-ASCII text must be percent-encoded.',
];

const REFUSALS: Readonly<Record<string, Refusal>> = {
  HPE_HEADER_OVERFLOW: [431, `The address and headers are larger than ${maxHeaderSize / 1024} kB.`],
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request took too long to arrive.'],
};

/** Node.js refuses these before any route sees them, and would give no reason. */
export function refuseUnreadable(
  error: Error,
  socket: Duplex & { _httpMessage?: ServerResponse },
): void {
  const [status, reason] = REFUSALS[codeOf(error) ?? ''] ?? MALFORMED;
  if (socket.writable && !socket._httpMessage?.headersSent) {
    const head = `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`;
    const headers = `Content-Type: text/plain\r\nContent-Length: ${reason.length + 1}`;
    socket.write(`${head}\r\nConnection: close\r\n${headers}\r\n\r\n${reason}\n`);
  }
  socket.destroy();
}
