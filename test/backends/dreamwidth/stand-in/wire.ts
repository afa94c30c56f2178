import { XMLParser } from 'fast-xml-parser';

// XML-RPC as Dreamwidth's Perl speaks it. It shares no code with the gateway's reader and writer.

export type Data = string | number | bigint | null | undefined | Data[] | { [name: string]: Data };
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- whatever the client sent
export type Sent = any;

export class Fault extends Error {
  constructor(
    readonly code: number | 'Server',
    text: string,
  ) {
    super(text);
  }
}

const parser = new XMLParser({
  parseTagValue: false,
  trimValues: false,
  htmlEntities: true,
  isArray: (name, path) => name === 'member' || String(path).endsWith('data.value'),
});

export function readCall(xml: string) {
  const { methodName, params } = parser.parse(xml, true).methodCall;
  return { method: methodName.replace('LJ.XMLRPC.', ''), args: readValue(params.param.value) };
}

function readValue(value: Sent): Sent {
  if ('array' in value) return (value.array.data.value ?? []).map(readValue);
  if (!('struct' in value)) return 'int' in value ? Number(value.int) : value.string;
  const members = value.struct.member ?? [];
  return Object.fromEntries(members.map((member: Sent) => [member.name, readValue(member.value)]));
}

export function writeResult(result: Data) {
  return respond(`<params><param>${writeValue(result)}</param></params>`);
}

export function writeFault({ code, message }: Fault) {
  return respond(`<fault>${writeValue({ faultString: message, faultCode: code })}</fault>`);
}

function respond(content: string) {
  return `<?xml version="1.0" encoding="UTF-8"?><methodResponse>${content}</methodResponse>`;
}

function writeValue(value: Data): string {
  if (value === null) return '<value />';
  if (Array.isArray(value)) {
    return `<value><array><data>${value.map(writeValue).join('')}</data></array></value>`;
  }
  if (typeof value !== 'object') return `<value>${writeScalar(String(value))}</value>`;

  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .map(([name, member]) => `<member><name>${name}</name>${writeValue(member)}</member>`);
  return `<value><struct>${members.reverse().join('')}</struct></value>`;
}

/** The type follows from the text's look. */
function writeScalar(text: string) {
  if (/[^\t\n\r -~]/.test(text)) return `<base64>${Buffer.from(text).toString('base64')}</base64>`;
  if (/^[+-]?\d+$/.test(text)) return `<int>${text}</int>`;
  if (/^-?\d*\.\d+$/.test(text)) return `<double>${text}</double>`;
  if (/^\d{8}T\d\d:\d\d:\d\d$/.test(text)) return `<dateTime.iso8601>${text}</dateTime.iso8601>`;
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return `<string>${escaped}</string>`;
}
