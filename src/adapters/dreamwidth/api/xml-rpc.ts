import { OcsError } from '../../../core/errors';
import { escapeText } from '../../../core/xml/escape';
import { childOf, childrenOf, readXml, type XmlElement } from '../../../core/xml/read';

export type Argument = string | number | Argument[] | Arguments;

export interface Arguments {
  [name: string]: Argument | undefined;
}

/**
 * Every scalar is its text, and an unset one is empty. Dreamwidth types a value by its look, so
 * that the subject `007` arrives as an `<int>`, and some of its numbers have 62 bits.
 */
export type Value = string | Value[] | { [name: string]: Value };

export type MethodResponse = { result: Value } | { fault: Value };

export function writeCall(method: string, args: Arguments): string {
  return (
    '<?xml version="1.0" encoding="UTF-8"?><methodCall>' +
    `<methodName>${method}</methodName><params><param>${writeValue(args)}</param></params>` +
    '</methodCall>'
  );
}

export async function readResponse(document: Buffer): Promise<MethodResponse> {
  const root = await readXml(document);
  if (root.name === 'methodResponse') {
    const fault = childOf(childOf(root, 'fault'), 'value');
    if (fault) return { fault: readValue(fault) };
    const result = childOf(childOf(childOf(root, 'params'), 'param'), 'value');
    if (result) return { result: readValue(result) };
  }
  throw notXmlRpc();
}

function writeValue(value: Argument): string {
  if (typeof value === 'string') return `<value><string>${escapeText(value)}</string></value>`;
  if (typeof value === 'number') return `<value><int>${value}</int></value>`;
  if (Array.isArray(value)) {
    return `<value><array><data>${value.map(writeValue).join('')}</data></array></value>`;
  }
  const members = Object.entries(value).map(([name, member]) =>
    member === undefined ? '' : `<member><name>${name}</name>${writeValue(member)}</member>`,
  );
  return `<value><struct>${members.join('')}</struct></value>`;
}

function readValue(value: XmlElement): Value {
  const [typed] = value.children;
  switch (typed?.name) {
    case undefined:
      return value.text;
    case 'array':
      return childrenOf(childOf(typed, 'data'), 'value').map(readValue);
    case 'struct':
      return Object.fromEntries(childrenOf(typed, 'member').map(readMember));
    case 'base64':
      return Buffer.from(typed.text, 'base64').toString();
    default:
      return typed?.text ?? '';
  }
}

function readMember(member: XmlElement): [string, Value] {
  const name = childOf(member, 'name');
  const value = childOf(member, 'value');
  if (!name || !value) throw notXmlRpc();
  return [name.text, readValue(value)];
}

function notXmlRpc(): OcsError {
  return new OcsError('unavailable', "The backend's reply is not an XML-RPC response.");
}
