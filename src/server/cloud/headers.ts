import type { IncomingHttpHeaders } from 'node:http';

const OF_ONE_CONNECTION = /^(connection|keep-alive|proxy-.*|te|trailer|upgrade|expect)$/;

/** Headers by which a caller could choose their address, their path or a login that is unchecked. */
const CLAIMS =
  /^(cookie|forwarded.*|x-forwarded.*|x-(original|rewrite)-.*|.*-ip|.*remote-user|x-?authorization)$/;

/** They are about the backend's own address, not the gateway's. */
const OF_THE_BACKEND = /^(set-cookie|alt-svc|strict-transport-security|x-request-id)$/;

export function headersForBackend(
  given: IncomingHttpHeaders,
  address: string,
): IncomingHttpHeaders {
  // PHP reads a name with an underscore or a dot as one with a hyphen.
  const passed = without(given, [OF_ONE_CONNECTION, CLAIMS, /[^a-z\d-]/]);
  return { ...passed, 'x-forwarded-for': address };
}

export function headersForClient(given: IncomingHttpHeaders): IncomingHttpHeaders {
  return without(given, [OF_ONE_CONNECTION, OF_THE_BACKEND, /^transfer-encoding$/]);
}

function without(headers: IncomingHttpHeaders, dropped: RegExp[]): IncomingHttpHeaders {
  return Object.fromEntries(
    Object.entries(headers).filter(([name]) => !dropped.some((names) => names.test(name))),
  );
}
