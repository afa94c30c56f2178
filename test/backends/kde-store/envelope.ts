export type Row = Record<string, unknown>;

export interface Answer {
  code?: number;
  message?: string;
  total?: number;
  pageSize?: number;
  /** The element that holds each of `rows`. */
  element?: string;
  rows?: Row[];
  /** Data that is not a list. */
  data?: Row | '';
}

export function failure(code: number, message: string): Answer {
  return { code, message };
}

function metaOf({ code = 100, message = '', total, pageSize }: Answer) {
  const status = code === 100 ? 'ok' : 'failed';
  return { status, statuscode: code, message, totalitems: total, itemsperpage: pageSize };
}

export function toJson(answer: Answer) {
  const wrap = (rows: Row[]): Row[] =>
    rows.map(({ children, ...row }) => ({
      comment: { ...row, ...(children ? { children: wrap(children as Row[]) } : {}) },
    }));
  const { element, rows, data } = answer;
  const list = rows && element === 'comment' ? wrap(rows) : rows;
  return JSON.stringify({ ...metaOf(answer), data: list ?? data });
}

export function toXml(answer: Answer) {
  const { element = '', rows, data } = answer;
  const content = rows?.map((row) => record(element, row)).join('') ?? fields(data || {});
  const body = rows || data !== undefined ? `<data>${content}</data>` : '';
  const meta = record('meta', metaOf(answer));
  return `<?xml version="1.0" encoding="UTF-8"?>\n<ocs>${meta}${body}</ocs>\n`;
}

function record(name: string, { details, ...row }: Row): string {
  return `<${name}${details ? ` details="${details}"` : ''}>${fields(row)}</${name}>`;
}

function fields(row: Row) {
  return Object.entries(row)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => field(name, value))
    .join('');
}

// Control characters go out raw, as they do from the store.
function field(name: string, value: unknown) {
  if (Array.isArray(value)) {
    return `<${name}>${value.map((row) => record('comment', row)).join('')}</${name}>`;
  }
  const text = String(value ?? '');
  if (text === '') return `<${name}/>`;
  const written =
    name === 'description'
      ? `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`
      : text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return `<${name}>${written}</${name}>`;
}
