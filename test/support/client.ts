import { request as httpRequest } from 'undici';

type Parameters = Record<string, string | number | boolean | File | undefined>;

export function basic(login: string, password = '') {
  return `Basic ${Buffer.from(`${login}:${password}`).toString('base64')}`;
}

/** Calls one surface of a gateway over HTTP, asking for JSON. `base` ends in a slash. */
export class OcsClient {
  constructor(
    readonly base: string,
    readonly headers: Record<string, string> = {},
  ) {}

  /** Without a password, `login` is an API key. */
  as(login: string, password = '') {
    return this.with({ authorization: basic(login, password) });
  }

  with(headers: Record<string, string>) {
    return new OcsClient(this.base, { ...this.headers, ...headers });
  }

  get(path: string, parameters: Parameters = {}) {
    return this.send('GET', path, parameters);
  }

  /** A `File` among the parameters makes the body multipart. */
  post(path: string, parameters: Parameters = {}) {
    return this.send('POST', path, parameters);
  }

  put(path: string, parameters: Parameters = {}) {
    return this.send('PUT', path, parameters);
  }

  delete(path: string, parameters: Parameters = {}) {
    return this.send('DELETE', path, parameters);
  }

  /** With `format: 'xml'` among the parameters, only `http`, `headers`, `text` and `code` are set. */
  async send(method: string, path: string, { format = 'json', ...parameters }: Parameters = {}) {
    const url = new URL(this.base + path);
    url.searchParams.set('format', String(format));
    const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
    const hasBody = method !== 'GET';
    if (!hasBody) for (const [name, value] of given) url.searchParams.set(name, String(value));

    const form = hasBody ? await encode(given) : undefined;
    const headers = { ...(form && { 'content-type': form.type }), ...this.headers };
    const reply = await httpRequest(url, { method, headers, body: form?.bytes });
    const text = await reply.body.text();
    const json = format === 'json' ? JSON.parse(text) : {};
    const meta = json.ocs?.meta ?? json;
    return {
      http: reply.statusCode,
      headers: reply.headers,
      text,
      code: Number(meta.statuscode ?? /<statuscode>(\d+)/.exec(text)?.[1]),
      message: meta.message,
      total: meta.totalitems,
      data: (json.ocs ?? json).data,
    };
  }
}

async function encode(parameters: [string, Parameters[string]][]) {
  const form = parameters.some(([, value]) => value instanceof File)
    ? new FormData()
    : new URLSearchParams();
  for (const [name, value] of parameters) {
    if (form instanceof FormData && value instanceof File) form.append(name, value);
    else form.append(name, String(value));
  }
  const encoded = new Response(form);
  const type = String(encoded.headers.get('content-type'));
  return { type, bytes: Buffer.from(await encoded.arrayBuffer()) };
}

/** Clients for the three surfaces below `url`, which is a gateway's or a provider's address. */
export function surfacesAt(url: string) {
  return {
    v1: new OcsClient(`${url}/ocs/v1/`),
    v1php: new OcsClient(`${url}/ocs/v1.php/`),
    v2: new OcsClient(`${url}/ocs/v2.php/`),
  };
}
